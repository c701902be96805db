import dataclasses
import pickle

import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QHT, FractionalQKT, ResourceEstimate, estimate_resources, num_work_wires
from qkt_pl.operators import reps_of
from qkt_pl.operators.counts.gates import OperatorKind, by_stage, hardware_leaf, total
from tests.reference import compiled, names
from tests.resources import logical


def real_circuit(N, eps, method, order=0.3):
    estimate, q = estimate_resources(N, eps, method), N.bit_length()
    work_wires = range(q, estimate.num_wires)
    op = FractionalQKT(
        qp.numpy.array(order), range(q), N, method=method, work_wires=work_wires, eps=eps
    )
    return estimate, op


@pytest.mark.parametrize(
    ("N", "eps", "method"),
    [
        *((N, 1e-6, "direct") for N in (1, 2, 3, 4, 7, 12, 15, 20, 63)),
        *((N, eps, "oscillator") for N, eps in [(1, 1e-2), (3, 1e-6), (4, 1e-3), (16, 1e-6)]),
    ],
)
def test_counts_equal_the_decomposed_circuit(N, eps, method):
    estimate, op = real_circuit(N, eps, method)
    counts = names(compiled(op))
    assert estimate.gate_counts == counts
    assert estimate.cnots == counts["CNOT"]
    assert estimate.num_work_wires == num_work_wires(N, eps, method)


def decomposed_counts(op, known):
    """Really decompose every operator, but only one of each kind and size."""
    if op.name in ("CNOT", "RX", "RY", "RZ", "GlobalPhase"):
        return {op.name: 1}
    key = qp.resource_rep(type(op), **op.resource_params)
    if key not in known:
        known[key] = names([])
        for part in op.decomposition():
            known[key].update(decomposed_counts(part, known))
    return known[key]


@pytest.mark.parametrize(("N", "eps"), [(1, 0.5), (6, 1e-2), (255, 1e-3), (2**14, 1e-3)])
def test_polylog_counts_equal_the_decomposed_circuit(N, eps):
    estimate, op = real_circuit(N, eps, "polylog")
    assert estimate.gate_counts == decomposed_counts(op, {})


@pytest.mark.parametrize(
    ("N", "eps"),
    [
        (1, 0.5),
        (6, 1e-1),
        pytest.param(2047, 1e-3, marks=pytest.mark.slow),
    ],
)
def test_fault_tolerant_counts_equal_the_decomposed_circuit(N, eps):
    estimate, op = real_circuit(N, eps, "fault-tolerant")
    assert estimate.gate_counts == decomposed_counts(op, {})


@pytest.mark.parametrize("wrap", [qp.adjoint, lambda op: qp.ctrl(op, "c")], ids=["adjoint", "ctrl"])
@pytest.mark.parametrize("name", ["FractionalQKT", "QHT"])
def test_wrapped_fault_tolerant_counts_equal_the_decomposed_circuit(name, wrap):
    op = real_circuit(2, 0.9, "fault-tolerant")[1]
    if name == "QHT":
        op = QHT(range(3), 2, method="fault-tolerant", work_wires=range(3, 120), eps=0.9)
    counted = total(by_stage(OperatorKind.of(reps_of([wrap(op)])[0]), hardware_leaf))
    assert counted["CNOT"] == decomposed_counts(wrap(op), {})["CNOT"]


def test_polylog_counts_equal_the_whole_gate_list():
    estimate, op = real_circuit(1, 0.99, "polylog")
    assert estimate.gate_counts == names(compiled(op))


def test_polylog_scaling_and_crossover():
    def cnots(N, method="polylog"):
        return estimate_resources(N, 1e-3, method).cnots

    assert cnots(2**40) <= 10 * cnots(2**20)
    assert cnots(2**11 - 1) < min(4.6e5, cnots(2**11 - 1, "direct"))
    assert cnots(2**10 - 1) > cnots(2**10 - 1, "direct")
    assert cnots(2**60) < 2e7 < 1e30 < cnots(2**60, "direct") < cnots(2**60, "oscillator")


def test_table_lists_every_stage():
    estimate = estimate_resources(1000, 1e-3, "polylog")
    assert {"seed angle", "energy filter", "index erasure"} < estimate.stages.keys()
    assert "None" not in estimate.stages
    *_, sums = lines = str(estimate).splitlines()
    assert len(lines) == len(estimate.stages) + 3
    assert sums.split()[:2] == ["total", f"{estimate.cnots:,}"]
    columns = [estimate.toffolis, estimate.rotations, estimate.t_gates]
    assert sums.split()[2:5] == [f"{count:,}" for count in columns]
    assert lines[1].endswith("T gates")


def sorted_by_angle(op, known):
    """Decompose one operator of each kind and size, and look at the angle of every gate."""
    if op.name in logical.GATE_SET:
        return logical.non_clifford([op])
    key = qp.resource_rep(type(op), **op.resource_params), repr(op.data)
    if key not in known:
        parts = (sorted_by_angle(part, known) for part in op.decomposition())
        known[key] = sum(parts, np.zeros(3, dtype=int))
    return known[key]


@pytest.mark.parametrize(
    ("N", "eps", "method"),
    [(1, 0.5, "polylog"), (6, 1e-2, "polylog"), (45, 1e-3, "polylog"), (7, 1e-6, "direct")],
)
def test_fault_tolerant_counts_are_those_of_the_real_angles(N, eps, method):
    estimate, op = real_circuit(N, eps, method, order=1.37)
    toffolis, rotations, plain_t = sorted_by_angle(op, {})
    # The phase of the reversal is a multiple of pi/4 for some N. It counts as two rotations.
    assert 0 <= estimate.rotations - rotations <= 2 * (method != "direct")
    assert estimate.toffolis == toffolis
    each = np.ceil(3 * np.log2(estimate.rotations / (eps / 10)))
    assert 0 <= 4 * toffolis + each * estimate.rotations + plain_t - estimate.t_gates <= 2


@pytest.mark.parametrize(("N", "eps"), [(1, 0.5), (6, 1e-1)])
def test_t_gates_with_additions_are_those_of_the_real_angles(N, eps):
    estimate, op = real_circuit(N, eps, "fault-tolerant", order=1.37)
    toffolis, rotations, plain_t = sorted_by_angle(op, {})
    assert 0 <= estimate.rotations - rotations <= 2 * (N == 1)  # the reversal's phase, as above
    assert estimate.toffolis == toffolis
    each = np.ceil(3 * np.log2(estimate.rotations / (eps / 20)))
    assert 0 <= 4 * toffolis + each * estimate.rotations + plain_t - estimate.t_gates <= 2


@pytest.mark.parametrize("N", [12, 31])
def test_few_angles_of_a_dense_block_happen_to_be_exact(N):
    estimate, op = real_circuit(N, 1e-2, "direct")
    assert 1 <= estimate.rotations / logical.non_clifford(compiled(op))[1] < 1.1


def test_t_gates_are_near_those_of_a_real_synthesis():
    estimate, op = real_circuit(7, 0.1, "direct", order=0.37)
    tape = qp.tape.QuantumScript(compiled(op))
    [tape], _ = qp.clifford_t_decomposition(tape, epsilon=0.01, cache_eps_rtol=1e-9)
    found = names(tape.operations)
    # It merges neighbouring rotations first, which matters in a circuit this short.
    assert 0.8 < (found["T"] + found["Adjoint(T)"]) / estimate.t_gates < 1.05


def test_an_estimate_from_its_constructor_has_true_counts_or_says_why_not():
    counted = estimate_resources(63, 1e-2, "polylog")
    rebuilt = ResourceEstimate(*dataclasses.astuple(counted))
    assert (rebuilt, rebuilt.t_gates, str(rebuilt)) == (counted, counted.t_gates, str(counted))
    other = dataclasses.replace(counted, stages={"all": {"CNOT": 3, "RZ": 2, "RY": 2}})
    assert str(other).splitlines()[-1].split() == ["total", "3", "4"]
    for name in ("toffolis", "rotations", "t_gates"):
        with pytest.raises(
            ValueError, match=r"another circuit.*estimate_resources\(63, 0.01, 'poly"
        ):
            getattr(other, name)


def test_a_pickle_keeps_its_fault_tolerant_counts(monkeypatch):
    counted = estimate_resources(63, 1e-2, "polylog")
    stored = pickle.dumps(estimate_resources(63, 1e-2, "polylog"))
    monkeypatch.delattr("qkt_pl.resources.estimate.estimate_resources")
    assert pickle.loads(stored).t_gates == counted.t_gates
