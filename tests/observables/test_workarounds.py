"""The faults that our observables work around, shown with PennyLane's own."""

import jax
import numpy as np
import pennylane as qp
import pytest
import torch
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


def test_upstream_lightning_refuses_an_observable_of_another_name():
    class Own(qp.Hermitian):
        pass

    with pytest.raises(qp.exceptions.DeviceError):
        circuit(lambda *_: qp.expval(Own(X, range(2))), "lightning.qubit")(0.0)


def test_the_square_of_a_plain_hermitian_is_as_before():
    assert_close(NONINVOLUTORY_OBS["Hermitian"](qp.Hermitian(X, range(2))).matrix(), X @ X)


def test_upstream_anticommutator_is_wrong_under_backprop():
    value = circuit(lambda x, z: qp.expval(x @ z + z @ x))(qp.numpy.array(0.0))
    assert abs(value - STATE.conj() @ (X @ Z + Z @ X) @ STATE) > 1e-2


def test_upstream_lightning_refuses_a_power():
    with pytest.raises(qp.exceptions.DeviceError):
        circuit(lambda x, _: qp.expval(x**2), "lightning.qubit")(0.0)


def test_upstream_shift_rule_is_wrong_for_the_variance_of_a_multiple():
    shifted, exact = (
        qp.grad(circuit(lambda x, _: qp.var(2 * x), diff_method=method))(qp.numpy.array(0.3))
        for method in ("parameter-shift", "backprop")
    )
    assert abs(shifted - exact) > 1e-2


@pytest.mark.filterwarnings("ignore")
def test_upstream_default_mixed_has_no_gradient_beside_an_empty_state():
    @qp.qnode(qp.device("default.mixed", wires=2))
    def run(angle):
        qp.RY(angle, 1)
        return qp.expval(2 * qp.Hermitian(Z, range(2)))

    assert np.isnan(qp.grad(run)(qp.numpy.array(0.3)))


def test_upstream_plugin_does_not_decompose_the_gates_before_a_measurement():
    class Observable(qp.Hermitian):
        name = "Hermitian"

        def diagonalizing_gates(self):
            return [qp.QFT(self.wires)]

    tape = qp.tape.QuantumScript([], [qp.expval(Observable(X, range(2)))], shots=1)
    with pytest.raises(KeyError, match="QFT"):
        qp.execute([tape], qp.device("qiskit.aer", wires=2))


def test_upstream_diagonalize_measurements_leaves_out_the_gates():
    def diagonalised(observable):
        tape = qp.tape.QuantumScript([], [qp.expval(observable)])
        return qp.transforms.diagonalize_measurements(tape, to_eigvals=True)[0][0]

    assert diagonalised(qp.Hermitian(X, range(2))).operations == []
    tape = diagonalised(spin_observable(range(2), 1, "x"))
    V = qp.matrix(tape, wire_order=range(2))
    assert_close(V.conj().T @ np.diag(tape.measurements[0].eigvals()) @ V, X)


def test_upstream_simulators_ask_the_measurement_for_those_gates():
    class Unrotated(qp.measurements.ExpectationMP):
        def diagonalizing_gates(self):
            return []

    tape = qp.tape.QuantumScript([], [Unrotated(qp.X(0)), qp.expval(qp.X(0))])
    assert_close(np.array(qp.device("default.qubit").execute(tape)), [1, 0])


def test_upstream_squares_a_hermitian_by_its_own_constructor():
    class Own(qp.Hermitian):
        pass

    assert type(NONINVOLUTORY_OBS["Hermitian"](Own(X, range(2)))) is Own


def test_upstream_leaves_a_hamiltonian_that_is_added_to_in_the_queue():
    with qp.queuing.AnnotatedQueue() as queue:
        qp.Hamiltonian([2.0], [qp.X(0)]) + qp.Hermitian(X, range(2))
    assert len(queue) == 2


def test_upstream_power_asks_the_class_of_its_base_for_a_sparse_matrix():
    class Own(qp.Hermitian):
        @staticmethod
        def compute_sparse_matrix(*_, **__):
            raise LookupError

        def sparse_matrix(self, *_, **__):
            raise AssertionError

    with pytest.raises(LookupError):
        qp.pow(Own(X, range(2)), 2).sparse_matrix()


def test_upstream_has_no_eigenvalues_for_a_multiple_of_a_power():
    with pytest.raises(TypeError):
        qp.s_prod(2.0, qp.pow(qp.Hermitian(X, range(2)), 2)).eigvals()


def test_upstream_keeps_every_eigendecomposition(monkeypatch):
    monkeypatch.setattr(qp.Hermitian, "_eigs", {})
    for factor in range(1, 300):
        qp.Hermitian(factor * X, range(2)).eigvals()
    assert len(qp.Hermitian._eigs) == 299


def test_upstream_takes_matrices_that_print_alike_for_equal():
    first, second = qp.Hermitian(X, range(2)), qp.Hermitian((1 + 1e-10) * X, range(2))
    assert len({first, second}) == 1


def test_upstream_skips_a_lone_coefficient_of_one_and_its_derivative():
    @qp.qnode(qp.device("default.qubit"), diff_method="parameter-shift")
    def run(c):
        return qp.expval(qp.s_prod(c, qp.Hermitian(Z, range(2))))

    assert qp.grad(run)(qp.numpy.array(2.0)) == pytest.approx(1)
    with pytest.warns(UserWarning, match="independent of input"):
        assert qp.grad(run)(qp.numpy.array(1.0)) == 0


def test_upstream_terms_drop_a_trainable_coefficient_at_zero():
    H = qp.s_prod(qp.numpy.array(0.0), qp.Hermitian(X, range(2))) + qp.Hermitian(Z, range(2))
    assert len(H.terms()[0]) == 1


def test_upstream_terms_cut_a_coefficient_of_torch_from_its_graph():
    c = torch.tensor(1.0, requires_grad=True)
    H = qp.s_prod(c, qp.Hermitian(X, range(2))) + qp.Hermitian(Z, range(2))
    assert not any(map(qp.math.requires_grad, H.terms()[0]))


def test_upstream_multiplies_a_power_out():
    H = qp.Hermitian(X, range(2)) + qp.Hermitian(Z, range(2))
    assert len(qp.simplify(qp.pow(H, 4)).terms()[0]) == 2**4


@pytest.mark.filterwarnings("ignore")
def test_upstream_variance_has_no_gradient_where_eigenvalues_repeat():
    x, z = (qp.Hermitian(np.pad(J(0.5, axis), (0, 2)), range(2)) for axis in "xz")

    def variance(c):
        return circuit(lambda *_: qp.var(qp.s_prod(c, x) + z), interface="jax")(0.3)

    assert np.isnan(jax.grad(variance)(0.7))


def test_upstream_shift_rule_of_an_evolution_has_uneven_frequencies():
    H = qp.dot([0.5, 0.5, 0.5], [qp.Z(0), 2**0.5 * qp.Z(1), 2 * 2**0.5 * qp.Z(2)])
    [frequencies] = qp.evolve(H, 0.3).parameter_frequencies
    assert 1e-12 < min(abs(np.array(frequencies) - 2**0.5)) < 1e-7


def test_upstream_catalyst_reads_a_hermitian_from_its_parameters():
    class Own(qp.Hermitian):
        name = "Hermitian"
        parameters = property(lambda _: [Z + 0j])

    run = qp.QNode(lambda: qp.expval(Own(X, range(2))), qp.device("lightning.qubit", wires=2))
    assert_close(qp.qjit(run)(), Z[0, 0])


def test_upstream_catalyst_takes_no_subclass_of_a_variance():
    class Own(qp.measurements.VarianceMP):
        pass

    Own.__name__ = "VarianceMP"
    with pytest.raises(NotImplementedError):
        qp.qjit(qp.QNode(lambda: Own(qp.X(0)), qp.device("lightning.qubit", wires=1)))()


def test_upstream_devices_list_their_measurements_by_name():
    class Own(qp.measurements.VarianceMP):
        pass

    with pytest.raises(qp.exceptions.DeviceError):
        circuit(lambda x, _: Own(x), "braket.local.qubit")(0.0)
