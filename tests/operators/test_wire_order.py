import numpy as np
import pennylane as qp
import pytest
import qiskit.qasm2
import scipy.linalg
from qiskit.quantum_info import Operator

from qkt_pl import FractionalQKT
from tests.reference import GATE_SET, K, assert_close


def load(op):
    text = qp.to_openqasm(qp.tape.QuantumScript([op]), measure_all=False)
    return qiskit.qasm2.loads(text, custom_instructions=qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS)


@pytest.mark.parametrize("N", [3, 2])
@pytest.mark.parametrize("order", [0.7, 0])
def test_a_controlled_transform_exports(N, order):
    matrix = Operator(load(qp.simplify(qp.ctrl(FractionalQKT(order, [1, 2], N), 0))))
    matrix = matrix.reverse_qargs().data
    assert_close(matrix / matrix[0, 0], scipy.linalg.block_diag(np.eye(4), K(N, order, 2)))


@pytest.mark.parametrize(
    ("name", "shots", "error"), [("braket.local.qubit", None, 1e-8), ("qiskit.aer", 20_000, 0.02)]
)
def test_a_controlled_transform_runs_on_plugins(name, shots, error):
    @qp.qnode(qp.device(name, wires=3), shots=shots)
    def circuit():
        qp.X(0)
        qp.ctrl(FractionalQKT(0.7, [1, 2]), 0)
        return qp.probs([1, 2])

    assert_close(circuit(), np.abs(K(3, 0.7)[:, 0]) ** 2, error)


def test_upstream_widens_a_controlled_identity_and_cannot_export_it():
    with pytest.raises(qiskit.qasm2.QASM2ParseError):
        load(qp.ctrl(qp.Identity(1), 0))


def test_upstream_orders_undeclared_wires_after_decomposition():
    class Backwards(qp.operation.Operation):
        def decomposition(self):
            return [qp.X(self.wires[1]), qp.Z(self.wires[0])]

    tape = qp.tape.QuantumScript([Backwards(["a", "b"])], [qp.state()])
    assert_close(qp.execute([tape], qp.device("lightning.qubit"))[0], [0, 0, 1, 0])


def captured_state(apply):
    qp.capture.enable()
    qp.decomposition.enable_graph()
    try:

        @qp.qjit
        @qp.transforms.decompose(gate_set=GATE_SET)
        @qp.qnode(qp.device("lightning.qubit", wires=3))
        def circuit(order):
            qp.X(0)
            apply(order)
            return qp.state()

        return circuit(0.37)
    finally:
        qp.capture.disable()
        qp.decomposition.disable_graph()


def test_catalyst_with_capture_and_the_graph():
    def apply(order):
        FractionalQKT(order, range(3))
        qp.adjoint(FractionalQKT(1, range(3), 5))

    assert_close(captured_state(apply), K(5, -1, 3) @ K(7, 0.37)[:, 4])


def test_upstream_catalyst_aborts_at_an_identity():
    with pytest.raises(Exception, match="Invalid index"):
        captured_state(lambda _: qp.Identity(0))


@pytest.mark.parametrize(("kept", "order"), [(set(), [1, 0, 2, 3, 4]), ({"Identity"}, range(5))])
def test_a_decomposed_circuit_keeps_its_order_only_with_the_identities(kept, order):
    tape = qp.tape.QuantumScript([FractionalQKT(0.37, range(5))])
    [gates], _ = qp.transforms.decompose(tape, gate_set=GATE_SET | kept)
    assert gates.wires.tolist() == list(order)
