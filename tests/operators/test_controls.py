import numpy as np
import pennylane as qp
import pytest
import scipy.linalg

from qkt_pl import QHT, QKT, FractionalQKT, KravchukFilter
from qkt_pl.operators import tally
from qkt_pl.operators.operation import as_rep
from qkt_pl.operators.workarounds.controls import controlled_counts
from tests.reference import GATE_SET, K, assert_close, compiled, names, slope, unitary


def phase_slope(build, controls, method, decompose):
    """d<Y>/da of the first control at a = 0, with every other wire at 1."""

    @qp.qnode(qp.device("default.qubit"), diff_method=method)
    def circuit(a):
        qp.Hadamard(controls[0])
        for wire in (0, *controls[1:]):
            qp.X(wire)
        qp.ctrl(build(a), controls)
        return qp.expval(qp.Y(controls[0]))

    circuit = qp.transforms.decompose(circuit, gate_set=GATE_SET) if decompose else circuit
    return qp.grad(circuit)(qp.numpy.array(0.0))


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("controls", ["c", "cd", "cde"])
@pytest.mark.parametrize(("method", "decompose"), [("parameter-shift", False), ("backprop", True)])
def test_derivative_at_order_zero(controls, method, decompose):
    derivative = phase_slope(lambda a: FractionalQKT(a, [0]), list(controls), method, decompose)
    assert_close(derivative, -np.pi / 4)


@pytest.mark.filterwarnings("ignore:Output seems independent")
def test_upstream_loses_the_derivative_at_zero():
    assert phase_slope(lambda a: qp.PhaseShift(a, 0), ["c", "d"], "backprop", True) == 0


@pytest.mark.parametrize("_both_systems", ["graph"], indirect=True)
@pytest.mark.usefixtures("_both_systems")
def test_autograd_with_two_controls_where_upstream_makes_a_matrix():
    @qp.qnode(qp.device("default.mixed", wires=3))
    def circuit(a, build):
        qp.Hadamard(1)
        qp.Hadamard(2)
        qp.ctrl(build(a), [1, 2])
        return qp.state()

    def derivative(build):
        return qp.grad(lambda a: qp.math.imag(circuit(a, build)[7, 0]))(qp.numpy.array(0.6))

    expected = slope(lambda a: K(1, a)[1, 0].imag / 4, 0.6)
    assert_close(derivative(lambda a: FractionalQKT(a, [0])), expected)
    with pytest.raises(ValueError, match="Base must be a matrix"):
        derivative(lambda a: qp.RX(a, 0))


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("q", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("value", [0, 1])
def test_one_control_adds_two_cnots_a_wire(q, value):
    op = FractionalQKT(0.37, range(1, q + 1))
    gates = compiled(qp.ctrl(op, 0, [value]))
    assert names(gates)["CNOT"] <= names(compiled(op))["CNOT"] + 2 * q
    blocks = [np.eye(2**q), K(2**q - 1, 0.37)][:: 1 if value else -1]
    assert_close(unitary(gates, q + 1), scipy.linalg.block_diag(*blocks))


def test_upstream_controls_a_change_of_basis_too():
    sandwich = qp.prod(qp.adjoint(qp.QFT([1, 2])), qp.RZ(0.3, 1), qp.QFT([1, 2]))
    assert len(qp.ctrl(sandwich, 0).decomposition()) == 3
    assert all(0 in step.wires for step in qp.ctrl(sandwich, 0).decomposition())


def after_a_controlled(op, angle):
    @qp.qnode(qp.device("lightning.qubit", wires=5), diff_method="adjoint")
    def circuit(a):
        qp.RY(a, 0)
        qp.ctrl(op(), 0)
        return qp.expval(qp.X(0))

    return qp.grad(circuit)(qp.numpy.array(angle))


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize(
    "build",
    [
        lambda: QHT([1, 2, 3], 3),
        lambda: qp.adjoint(QHT([1, 2, 3], 3)),
        lambda: QKT(0.2, 0.5, [1], [2, 3, 4]),
        lambda: FractionalQKT(1, [1, 2, 3]),
        lambda: KravchukFilter(0.3, [0.4, 2.0, -1.0], [1, 2], 2),
    ],
)
def test_lightning_differentiates_past_a_control(build):
    assert_close(after_a_controlled(build, 0.7), np.cos(0.7) * qp.matrix(build())[0, 0].real)


def test_upstream_cannot_differentiate_past_a_controlled_matrix():
    with pytest.raises(IndexError):
        after_a_controlled(lambda: qp.QubitUnitary(qp.matrix(qp.QFT([1, 2])), [1, 2]), 0.7)


@pytest.mark.parametrize("controls", [["a"], ["a", "b"]])
@pytest.mark.parametrize(
    "op",
    [
        FractionalQKT(0.3, [0, 1, 2], 5),
        FractionalQKT(1, [0, 1, 2]),
        QHT([0, 1, 2], 3),
        QKT(0.2, 0.5, [0], [1, 2, 3]),
        KravchukFilter(0.3, [0.4, 2.0, -1.0], [0, 1], 2),
    ],
    ids=lambda op: op.name,
)
def test_counts_equal_the_controlled_circuit(op, controls):
    steps = qp.ctrl(op, controls, [0, 1][: len(controls)]).decomposition()
    reps = [qp.resource_rep(type(s), **s.resource_params) for s in steps if s.name != "WireOrder"]
    counts = controlled_counts(type(op).rep(**op.resource_params), len(controls), num_zeros=1)
    assert tally((as_rep(part), n) for part, n in counts) == tally((rep, 1) for rep in reps)
