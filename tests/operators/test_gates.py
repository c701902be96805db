import numpy as np
import pennylane as qp
import pytest
import qiskit.qasm2

from qkt_pl.operators import collect
from qkt_pl.operators.workarounds import gates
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
