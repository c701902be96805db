import jax
import numpy as np
import pennylane as qp
import pytest
import qutip
import scipy.stats

from qkt_pl import SpinCoherentState, spin_observable
from tests.reference import assert_close, compiled, names, random_state, slope, unitary
from tests.spin_reference import each_framework, slopes

POLES = [0.0, np.pi, -np.pi, 2 * np.pi]


def coherent(j, theta, phi, num_wires):
    state = qutip.spin_coherent(j, theta, phi).full().ravel()
    return np.pad(state, (0, 2**num_wires - len(state)))


@pytest.mark.parametrize("theta", [1.1, -2.0, 5.0, 1e-13, *POLES])
def test_equals_qutip(theta):
    for N in (1, 2, 3, 4, 5, 8, 11, 16, 31):
        op = SpinCoherentState(theta, -0.7, range(5), N / 2)
        assert_close(qp.matrix(op)[:, 0], coherent(N / 2, theta, -0.7, 5), 1e-13)


@pytest.mark.parametrize("j", [0.5, 1, 2.5, 5.5])
def test_gates(j):
    q = round(2 * j).bit_length()
    op = SpinCoherentState(1.1, -0.7, range(4), j)
    gates = compiled(op)
    assert names(gates)["CNOT"] == 2**q - 2
    assert_close(unitary(gates, 4), qp.matrix(op))


@pytest.mark.parametrize("theta", [0.01, 2.0])
def test_large_spin(theta):
    @qp.qnode(qp.device("default.qubit", wires=16))
    def circuit():
        SpinCoherentState(theta, 0.3, range(16), 30_000)
        return qp.state()

    k = np.arange(2**16)
    magnitudes = np.sqrt(scipy.stats.binom.pmf(k, 60_000, np.sin(theta / 2) ** 2))
    assert_close(circuit(), magnitudes * np.exp(0.3j * k))


def fidelity(device, method, inverse=False):
    """The overlap with an asymmetric state, as a circuit and by QuTiP."""
    target = np.pad(random_state(6), (0, 2))

    @qp.qnode(qp.device(device, wires=3), diff_method=method)
    def circuit(theta, phi):
        if inverse:
            qp.StatePrep(target, range(3))
            qp.adjoint(SpinCoherentState(theta, phi, range(3), 2.5))
            return qp.expval(qp.Projector([0, 0, 0], range(3)))
        SpinCoherentState(theta, phi, range(3), 2.5)
        return qp.expval(qp.Hermitian(np.outer(target, target.conj()), range(3)))

    return circuit, lambda point: abs(np.vdot(target, coherent(2.5, *point, 3))) ** 2


@pytest.mark.parametrize(
    ("device", "method", "inverse"),
    [
        ("default.qubit", "backprop", False),
        ("default.qubit", "backprop", True),
        ("default.qubit", "adjoint", False),
        ("lightning.qubit", "adjoint", False),
        ("lightning.qubit", "adjoint", True),
        ("lightning.qubit", "parameter-shift", False),
    ],
)
@pytest.mark.parametrize("theta", [1.1, *POLES[:2]])
def test_gradient(device, method, inverse, theta):
    circuit, expected = fidelity(device, method, inverse)
    wanted = slopes(expected, np.array([theta, -0.7]))
    assert abs(wanted[0]) > 1e-2
    gradient = qp.grad(circuit)(qp.numpy.array(theta), qp.numpy.array(-0.7))
    assert_close(np.array(gradient), wanted, 1e-9)


@each_framework
def test_gradient_of_a_batch_that_holds_both_poles(framework):
    @qp.qnode(qp.device("default.qubit"))
    def mean_of_x(theta):
        SpinCoherentState(theta, -0.7, range(2), 1)
        return qp.expval(spin_observable(range(2), 1, "x"))

    thetas = [0.0, 1.1, np.pi]
    [gradient] = framework.gradient(lambda theta: qp.math.sum(mean_of_x(theta)), thetas)
    assert_close(gradient, np.cos(thetas) * np.cos(0.7), framework.tolerance)


@pytest.mark.parametrize("theta", POLES[:2])
def test_second_derivative_at_a_pole(theta):
    circuit, expected = fidelity("default.qubit", "backprop")
    wanted = slope(lambda a: slope(lambda b: expected([b, -0.7]), a, 1e-3), theta, 1e-3)
    second = qp.grad(qp.grad(lambda a: circuit(a, -0.7)))(qp.numpy.array(theta))
    assert_close(second, wanted, 1e-7)


def test_assert_valid():
    qp.ops.functions.assert_valid(SpinCoherentState(1.1, -0.7, range(2), 1))


def test_bad_input():
    with pytest.raises(ValueError, match="j=2 does not fit"):
        SpinCoherentState(1.1, 0, range(2), 2)
    with pytest.raises(ValueError, match="one batch size"):
        SpinCoherentState([1, 2], [1, 2, 3], range(2), 1)
    with pytest.raises(ValueError, match=r"j=268435456 takes 30 wires.* limit of 16"):
        SpinCoherentState(1.1, 0, range(30), 2**28).decomposition()


def test_catalyst_differentiates_it_at_a_pole():
    @qp.qnode(qp.device("lightning.qubit", wires=2))
    def mean_of_y(theta):
        SpinCoherentState(theta, -0.7, range(2), 1)
        return qp.expval(spin_observable(range(2), 1, "y"))

    assert_close(qp.qjit(qp.grad(mean_of_y))(0.0), np.sin(-0.7))


def test_jit_of_vmap_and_shots():
    @qp.qnode(qp.device("default.qubit", seed=1))
    def circuit(theta):
        SpinCoherentState(theta, 0.4, [0, 1], 1)
        return qp.probs([0, 1])

    thetas = np.array([0.0, 0.8, np.pi])
    expected = scipy.stats.binom.pmf(range(4), 2, np.sin(thetas[:, None] / 2) ** 2)
    assert_close(jax.jit(jax.vmap(circuit))(thetas), expected)
    assert_close(qp.set_shots(circuit, 40_000)(0.8), expected[1], 0.015)
