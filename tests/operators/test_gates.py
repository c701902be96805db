import numpy as np
import pennylane as qp
import pytest
import qiskit.qasm2

from qkt_pl.operators import collect, gates
from tests.reference import assert_close, unitary


def test_global_phase():
    assert_close(unitary(collect(gates.global_phase(0.7, 0)), 1), np.exp(0.7j) * np.eye(2))


def test_upstream_exports_a_global_phase_that_does_not_load():
    text = qp.to_openqasm(qp.tape.QuantumScript([qp.X(0), qp.GlobalPhase(0.3)]))
    with pytest.raises(qiskit.qasm2.QASM2ParseError, match="gphase"):
        qiskit.qasm2.loads(text)


def test_upstream_warns_when_it_differentiates_a_phase_shift():
    @qp.qnode(qp.device("default.qubit"))
    def circuit(a):
        qp.Hadamard(0)
        qp.PhaseShift(a, 0)
        return qp.expval(qp.X(0))

    with pytest.warns(np.exceptions.ComplexWarning):
        qp.grad(circuit)(qp.numpy.array(0.7))


def mixed_state(ops):
    tape = qp.tape.QuantumScript([qp.Hadamard(0), *ops], [qp.state()])
    return qp.execute([tape], qp.device("default.mixed", wires=1))[0]


def test_phase_shift_starts_a_batch_of_one():
    state = np.array([1, np.exp(0.7j)]) / 2**0.5
    ops = collect(gates.phase_shift(np.array([0.7]), 0))
    assert_close(mixed_state(ops), [np.outer(state, state.conj())])


def test_upstream_phase_shift_cannot_start_a_batch_of_one():
    with pytest.raises(KeyError):
        mixed_state([qp.PhaseShift(np.array([0.7]), 0)])
