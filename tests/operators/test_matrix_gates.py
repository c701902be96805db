import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QHT, FractionalQKT, KravchukFilter, PhaseLayer
from qkt_pl.operators.matrix_gates import DiagonalQubitUnitary
from tests.reference import GATE_SET, K, assert_close, compiled, random_state, run, unitary

D = np.exp(1j * np.array([0.3, -1.0, 2.0, 4.5, 0.0, np.pi, -2.2, 0.9]))


def blocks(op):
    gates = compiled(op, GATE_SET | {"QubitUnitary", "Adjoint(QubitUnitary)"})
    return [gate for gate in gates if gate.name == "QubitUnitary"]


@pytest.mark.parametrize("device", ["lightning.qubit", "default.mixed"])
def test_upstream_accepts_a_matrix_by_its_name_alone(device):
    class Renamed(qp.QubitUnitary):
        pass

    tape = qp.tape.QuantumScript([Renamed(qp.matrix(qp.QFT([0, 1])), [0, 1])], [qp.probs()])
    [prepared], _ = qp.device(device, wires=2).preprocess_transforms()([tape])
    assert len(prepared.operations) > 1


def test_our_gates_inherit_nothing_from_pennylanes():
    for op in (blocks(QHT(range(3), 2))[0], PhaseLayer(0.3, [0], [1]).decomposition()[2]):
        assert isinstance(op, getattr(qp, op.name))
        assert getattr(qp, op.name) not in type(op).__mro__


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
def test_changing_a_matrix_in_place_reaches_no_other_circuit(device):
    op, state = FractionalQKT(0.37, range(3)), random_state(8)
    for block in blocks(op):
        matrix = block.matrix()
        matrix *= 2
        with pytest.raises(ValueError, match="read-only"):
            block.data[0][0] = 0
    assert_close(run([op], state, range(3), device=device), K(7, 0.37) @ state)


@pytest.mark.parametrize("num_wires", [1, 2, 3])
def test_diagonal_decomposes_with_no_global_phase(num_wires):
    op = DiagonalQubitUnitary(D[: 2**num_wires], range(num_wires))
    assert {gate.name for gate in op.decomposition()} <= {"RZ", "CNOT", "PhaseShift"}
    assert_close(unitary(op.decomposition(), num_wires), np.diag(D[: 2**num_wires]))


@pytest.mark.usefixtures("_both_systems")
def test_a_trainable_diagonal_has_its_gradient_on_lightning_and_its_metric():
    def circuit(x):
        qp.RY(1.1, 0)
        DiagonalQubitUnitary(qp.math.exp(1j * x[0] * np.array([1.0, 3.0])), [0])
        qp.RX(x[1], 0)
        return qp.expval(qp.Z(0))

    x = qp.numpy.array([0.25, 0.3])
    gradient = qp.grad(qp.QNode(circuit, qp.device("lightning.qubit", wires=1)))(x)
    assert_close(gradient[0], 2 * np.sin(1.1) * np.cos(0.5) * np.sin(0.3))
    metric = qp.metric_tensor(qp.QNode(circuit, qp.device("default.qubit", wires=2)))(x)
    assert_close(metric[0, 1], -np.cos(1.1) * np.sin(1.1) * np.cos(0.5) / 2)


def test_a_diagonal_of_a_layer_takes_any_other_entries():
    gate = PhaseLayer(0.3, [0], [1]).decomposition()[2]
    assert [part.name for part in gate.decomposition()] == ["ControlledPhaseShift"]
    rebound = qp.ops.functions.bind_new_parameters(gate, [D[:4]])
    for other in (rebound, qp.pytrees.unflatten([D[:4]], qp.pytrees.flatten(gate)[1])):
        assert_close(unitary(other.decomposition(), 2), np.diag(D[:4]))


def derivative_after(build):
    @qp.qnode(qp.device("lightning.qubit", wires=2), diff_method="adjoint")
    def circuit(a):
        build()
        qp.RX(a, 0)
        return qp.expval(qp.Z(0))

    return qp.grad(circuit)(qp.numpy.array(0.7))


def test_lightning_differentiates_after_a_constant_diagonal():
    assert_close(derivative_after(lambda: KravchukFilter(0, [1, 2, 3, 4], [0, 1])), -np.sin(0.7))


def test_upstream_loses_the_derivative_after_a_constant_diagonal():
    assert derivative_after(lambda: qp.DiagonalQubitUnitary(D[:4], [0, 1])) == 0


def compiled_gradient(build):
    @qp.qnode(qp.device("lightning.qubit", wires=1), diff_method="adjoint")
    def circuit(phases):
        qp.Hadamard(0)
        build(phases)
        return qp.expval(qp.X(0))

    return qp.qjit(qp.grad(circuit))(np.array([0.2, 0.9]))


def test_catalyst_differentiates_the_phases_of_a_filter():
    gradient = compiled_gradient(lambda phases: KravchukFilter(0, phases, [0]))
    assert_close(gradient, [np.sin(0.7), -np.sin(0.7)])


def test_upstream_catalyst_cannot_differentiate_a_diagonal():
    with pytest.raises(Exception, match="Compilation failed"):
        compiled_gradient(lambda phases: qp.DiagonalQubitUnitary(qp.math.exp(1j * phases), [0]))
