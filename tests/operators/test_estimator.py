"""Our counts inside ``pennylane.estimator``, against real decompositions."""

import numpy as np
import pennylane as qp
import pennylane.estimator as qre
import pytest

import qkt_pl
from qkt_pl import FractionalQKT, estimate_resources
from tests.reference import names
from tests.resources.logical import logical_circuit, non_clifford

GATES = {"CNOT", "RX", "RY", "RZ", "T", "S", "Hadamard", "X", "Y", "Z", "GlobalPhase", "Toffoli"}
GATES |= {"TemporaryAND", "Adjoint(TemporaryAND)"}
ORDER = qp.numpy.array(1.37)

OPERATIONS = {
    "direct": lambda: FractionalQKT(ORDER, range(4)),
    "direct, padded": lambda: FractionalQKT(ORDER, range(3), N=5),
    "direct, order 1": lambda: FractionalQKT(1, range(3)),
    "oscillator": lambda: FractionalQKT(
        ORDER, [0, 1], N=2, method="oscillator", work_wires=range(2, 8), eps=0.01
    ),
    "polylog": lambda: FractionalQKT(
        ORDER, [0], method="polylog", work_wires=range(1, 12), eps=0.9
    ),
    "QKT": lambda: qkt_pl.QKT(0.2, 0.3, [0], range(1, 6)),
    "QHT": lambda: qkt_pl.QHT(range(4), 3),
    "QHT, polylog": lambda: qkt_pl.QHT(
        range(2), 1, method="polylog", work_wires=range(2, 70), eps=0.9
    ),
    "CenteredQFT": lambda: qkt_pl.CenteredQFT(range(4)),
    "PhaseLayer": lambda: qkt_pl.PhaseLayer(0.3, [0, 1], [2, 3]),
    "Subtractor": lambda: qkt_pl.Subtractor(range(3), range(3, 6), N=5),
    "KravchukFilter": lambda: qkt_pl.KravchukFilter(ORDER, ORDER ** np.arange(8), range(3)),
    "SpinRotation": lambda: qkt_pl.SpinRotation(ORDER, range(3), 2.5, [1, 2, 3]),
    "SpinTwist": lambda: qkt_pl.SpinTwist(ORDER, range(3), 2, "y"),
    "SpinCoherentState": lambda: qkt_pl.SpinCoherentState(0.7, 0.3, range(3), 3.5),
    "KravchukMoments": lambda: qkt_pl.KravchukMoments(0.3, range(3), N=4),
    "DickeEncoding": lambda: qkt_pl.DickeEncoding(range(9), 8),
    "FockBeamsplitter": lambda: qkt_pl.FockBeamsplitter(ORDER, 0.3, [0, 1], [2, 3]),
    "FockBeamsplitter, oscillator": lambda: qkt_pl.FockBeamsplitter(
        ORDER, 0.3, [0, 1], [2, 3], 2, method="oscillator", work_wires=[4, 5], eps=0.1
    ),
    "FockBeamsplitter, polylog": lambda: qkt_pl.FockBeamsplitter(
        ORDER, 0.3, [0], [1], method="polylog", work_wires=range(2, 13), eps=0.9
    ),
    "SeparableQKT, with sizes": lambda: qkt_pl.SeparableQKT([0.3, 0.4], range(5), sizes=[3, 7]),
    "SeparableQKT": lambda: qkt_pl.SeparableQKT([0.3, 0.4], range(5), [2, 3]),
}
WRAPPERS = {
    "plain": lambda op: op,
    "adjoint": qp.adjoint,
    "control": lambda op: qp.ctrl(op, "c"),
    "two controls of the adjoint": lambda op: qp.ctrl(qp.adjoint(op), ["c", "d"], [0, 1]),
}


def estimated(workflow, **options):
    return qre.estimate(workflow, gate_set=GATES, **options).gate_counts


@pytest.mark.parametrize(
    ("name", "wrapper"),
    [(n, w) for n in OPERATIONS for w in WRAPPERS if "polylog" not in n or w == "control"],
)
def test_counts_are_those_of_the_decomposition(name, wrapper):
    op = WRAPPERS[wrapper](OPERATIONS[name]())
    counts, gates = estimated(op), logical_circuit(op)
    # Under two controls PennyLane saves a few CNOTs at some angles.
    assert 1 <= counts["CNOT"] / names(gates)["CNOT"] <= (1.1 if "two" in wrapper else 1)
    for gate in ("Toffoli", "TemporaryAND", "Adjoint(TemporaryAND)"):
        assert counts.get(gate, 0) == names(gates)[gate]
    rotations = sum(counts.get(axis, 0) for axis in ("RX", "RY", "RZ"))
    # An angle that only happens to be a multiple of pi/4 is counted as any other.
    assert non_clifford(gates)[1] <= rotations <= sum(g.name in ("RX", "RY", "RZ") for g in gates)


def test_every_public_operation_is_among_them():
    public = {getattr(qkt_pl, name) for name in qkt_pl.__all__}
    operations = {k for k in public if isinstance(k, type) and issubclass(k, qp.operation.Operator)}
    assert operations == {type(build()) for build in OPERATIONS.values()}


def test_within_a_larger_circuit():
    @qp.qnode(qp.device("default.qubit"))
    def circuit(order):
        qp.CNOT([0, "extra"])
        FractionalQKT(order, range(5))
        qp.adjoint(FractionalQKT)(order, range(5))
        qp.prod(FractionalQKT(order, range(5)), qp.Toffoli([0, 1, 2]))
        return qp.expval(qp.Z(0))

    resources = qre.estimate(circuit)(0.3)
    assert resources.gate_counts["CNOT"] == 3 * estimate_resources(31).cnots + 1
    assert (resources.gate_counts["Toffoli"], resources.total_wires) == (1, 6)
    assert qre.estimate(circuit, {"FractionalQKT", *GATES})(0.3).gate_counts["FractionalQKT"] == 3


def test_an_embedding_is_a_state_preparation_and_a_transform():
    features = np.arange(1.0, 9)
    whole = qre.estimate(lambda: qkt_pl.KravchukEmbedding(features, 0.3, range(3)))()
    load = qre.estimate(qp.StatePrep(features + 0j, range(3), normalize=True))
    assert whole.gate_counts["CNOT"] == load.gate_counts["CNOT"] + estimate_resources(7).cnots


def test_powers():
    hermite = qkt_pl.QHT(range(4), 3)
    assert (
        estimated(qp.pow(FractionalQKT(1, range(5)), 0.5))["CNOT"] == estimate_resources(31).cnots
    )
    assert estimated(qp.pow(hermite, -3))["CNOT"] == 3 * estimated(hermite)["CNOT"]
    with pytest.raises(ValueError, match=r"QHT has no circuit for the power z=0\.5"):
        estimated(qp.pow(hermite, 0.5))


def controlled(op, control="c"):
    return qp.ctrl(op, control)


@pytest.mark.parametrize(
    ("wrap", "cnots"),
    [
        (lambda op: qp.pow(op, 0), 0),
        (lambda op: qp.pow(op, 40), 0),  # the order 12
        (lambda op: controlled(qp.pow(op, 0)), 0),
        (lambda op: controlled(qp.pow(op, 3)), 108),
        (lambda op: qp.pow(controlled(op), 3, lazy=False), 108),
        (lambda op: controlled(qp.adjoint(controlled(op)), "d"), 128),
        (lambda op: qp.adjoint(controlled(qp.adjoint(controlled(qp.pow(op, -3))), "d")), 128),
    ],
)
def test_nested_wrappers(wrap, cnots):
    op = wrap(FractionalQKT(0.3, range(5)))
    assert estimated(op).get("CNOT", 0) == names(logical_circuit(op))["CNOT"] == cnots


def test_a_power_gains_or_keeps_the_shortcut_of_its_order():
    cnots = names(logical_circuit(FractionalQKT(1, range(5))))["CNOT"]
    assert cnots < estimate_resources(31).cnots
    for order, z in [(1, 1), (0.5, 2), (1, -1)]:
        assert estimated(qp.pow(FractionalQKT(order, range(5)), z))["CNOT"] == cnots


@pytest.mark.parametrize("name", [name for name in OPERATIONS if "polylog" not in name])
def test_controls_add_up_through_an_adjoint(name):
    op = OPERATIONS[name]()
    nested = qp.ctrl(qp.adjoint(qp.ctrl(op, "c", [0])), "d")
    assert estimated(nested) == estimated(qp.ctrl(op, ["d", "c"], [1, 0]))
    assert "CNOT" not in estimated(qp.pow(op, 0))


@pytest.mark.parametrize("method", ["direct", "oscillator", "polylog"])
def test_a_size_that_could_never_be_built(method):
    ours = estimate_resources(2**40, 1e-3, method)
    work_wires = range(41, ours.num_wires)
    op = FractionalQKT(ORDER, range(41), 2**40, method=method, work_wires=work_wires, eps=1e-3)
    counts = estimated(op)
    assert counts["CNOT"] + 6 * counts.get("TemporaryAND", 0) == ours.cnots
    assert sum(counts.get(axis, 0) for axis in ("RX", "RY", "RZ")) == ours.rotations
    assert qre.estimate(op).gate_counts.get("Toffoli", 0) == ours.toffolis
    assert qre.estimate(op).total_wires == ours.num_wires
    assert estimated(qp.ctrl(op, "c"))["CNOT"] < 1.01 * counts["CNOT"]


def test_the_estimator_sets_the_precision_of_our_rotations():
    op, config = qkt_pl.PhaseLayer(0.3, [0], [1], phases="rotations"), qre.ResourceConfig()
    config.set_single_qubit_rot_precision(1e-3)
    one = qre.estimate(qre.RZ(precision=1e-3)).gate_counts["T"]
    assert qre.estimate(op, config=config).gate_counts["T"] == 3 * one
