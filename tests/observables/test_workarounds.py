"""The faults that our observables work around, shown with PennyLane's own."""

import numpy as np
import pennylane as qp
import pytest
from pennylane.gradients.parameter_shift import NONINVOLUTORY_OBS

from qkt_pl import spin_observable
from tests.reference import assert_close, random_state
from tests.spin_reference import J

X, Z = (np.pad(J(1, axis), (0, 1)) for axis in "xz")
STATE = random_state(4)


def circuit(measure, device="default.qubit", **options):
    @qp.qnode(qp.device(device, wires=2), **options)
    def run(angle):
        qp.StatePrep(STATE, range(2))
        qp.RY(angle, 0)
        return measure(qp.Hermitian(X, range(2)), qp.Hermitian(Z, range(2)))

    return run


def test_lightning_refuses_an_observable_of_another_name():
    class Own(qp.Hermitian):
        pass

    with pytest.raises(qp.exceptions.DeviceError):
        circuit(lambda *_: qp.expval(Own(X, range(2))), "lightning.qubit")(0.0)


def test_the_square_of_a_plain_hermitian_is_as_before():
    assert_close(NONINVOLUTORY_OBS["Hermitian"](qp.Hermitian(X, range(2))).matrix(), X @ X)


def test_an_anticommutator_is_wrong_under_backprop():
    value = circuit(lambda x, z: qp.expval(x @ z + z @ x))(qp.numpy.array(0.0))
    assert abs(value - STATE.conj() @ (X @ Z + Z @ X) @ STATE) > 1e-2


def test_lightning_refuses_a_power():
    with pytest.raises(qp.exceptions.DeviceError):
        circuit(lambda x, _: qp.expval(x**2), "lightning.qubit")(0.0)


def test_the_shift_rule_is_wrong_for_the_variance_of_a_multiple():
    shifted, exact = (
        qp.grad(circuit(lambda x, _: qp.var(2 * x), diff_method=method))(qp.numpy.array(0.3))
        for method in ("parameter-shift", "backprop")
    )
    assert abs(shifted - exact) > 1e-2


@pytest.mark.filterwarnings("ignore")
def test_default_mixed_has_no_gradient_beside_an_empty_state():
    @qp.qnode(qp.device("default.mixed", wires=2))
    def run(angle):
        qp.RY(angle, 1)
        return qp.expval(2 * qp.Hermitian(Z, range(2)))

    assert np.isnan(qp.grad(run)(qp.numpy.array(0.3)))


def test_a_plugin_does_not_decompose_the_gates_before_a_measurement():
    class Observable(qp.Hermitian):
        name = "Hermitian"

        def diagonalizing_gates(self):
            return [qp.QFT(self.wires)]

    tape = qp.tape.QuantumScript([], [qp.expval(Observable(X, range(2)))], shots=1)
    with pytest.raises(KeyError, match="QFT"):
        qp.execute([tape], qp.device("qiskit.aer", wires=2))


def test_diagonalize_measurements_leaves_out_the_gates():
    def diagonalised(observable):
        tape = qp.tape.QuantumScript([], [qp.expval(observable)])
        return qp.transforms.diagonalize_measurements(tape, to_eigvals=True)[0][0]

    assert diagonalised(qp.Hermitian(X, range(2))).operations == []
    tape = diagonalised(spin_observable(range(2), 1, "x"))
    V = qp.matrix(tape, wire_order=range(2))
    assert_close(V.conj().T @ np.diag(tape.measurements[0].eigvals()) @ V, X)
