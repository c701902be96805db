"""Coefficients from every framework, batches of them, and unusual factors."""

import jax
import jax.numpy as jnp
import numpy as np
import pennylane as qp
import pytest
import torch
from scipy.linalg import expm

import qkt_pl as qk
from qkt_pl import _cache
from tests.reference import assert_close
from tests.spin_reference import J

WIRES = range(3)
Jx, Jz = (qk.spin_observable(WIRES, 2.5, axis) for axis in "xz")
X, Z = J(2.5, "x"), J(2.5, "z")
START = expm(-0.7j * J(2.5, "y"))[:, 0]


def turned(measure, then=lambda: None, device="default.qubit", seed=1, **options):
    @qp.qnode(qp.device(device, wires=4, seed=seed), **options)
    def circuit():
        qk.SpinRotation(0.7, WIRES, 2.5, "y")
        then()
        return measure()

    return circuit()


def mean(A, state=START):
    return np.vdot(state, A @ state).real


def height(H, t, **options):
    return turned(lambda: qp.expval(Jz), lambda: qp.evolve(H, t), **options)


def expected_height(H, t):
    return mean(Z, expm(-1j * t * H) @ START)


def variance_from_a_key(c):
    return turned(lambda: qp.var(Jx * c + Jz), seed=jax.random.PRNGKey(0), shots=100_000)


def test_a_variance_from_shots_with_a_jax_key():
    A = 0.5 * X + Z
    assert_close(variance_from_a_key(jnp.array(0.5)), mean(A @ A) - mean(A) ** 2, 0.005)
    with pytest.raises(ValueError, match=r"With shots, qp.var needs the values.*with an integer"):
        jax.jit(variance_from_a_key)(0.5)


def test_a_variance_under_torch_vmap():
    variances = torch.vmap(lambda c: turned(lambda: qp.var(Jx * c + Jz)))(torch.tensor([0.5, 2]))
    assert_close(variances, [mean(A @ A) - mean(A) ** 2 for A in (0.5 * X + Z, 2 * X + Z)], 1e-6)


@pytest.mark.parametrize("measure", [qp.expval, qp.var, qp.probs, qp.sample])
def test_a_batch_of_coefficients_is_refused(measure):
    with pytest.raises(ValueError, match=r"one number, got a batch of shape \(8,\)\. Use each"):
        measure(op=Jx * np.linspace(1, 2, 8))


def test_a_batch_of_one_is_a_number():
    assert_close(turned(lambda: qp.expval(Jx * np.array([2.0]))), 2 * mean(X))


def test_a_batch_in_an_evolution():
    batch = np.array([0.1, 0.7])
    with pytest.raises(ValueError, match=r"batch of shape \(2,\)"):
        qp.evolve(Jz**2 + qp.s_prod(batch, Jx), 0.4)
    expected = [expected_height(Z @ Z + X, 0.4 * c) for c in batch]
    assert_close(height(qp.s_prod(batch, Jz**2 + Jx), 0.4), expected)


def with_a_dual(function):
    def run(c):
        with torch.autograd.forward_ad.dual_level():
            return function(torch.autograd.forward_ad.make_dual(c, torch.ones_like(c)))

    return run


def outside(inner):
    """Differentiate in c, around another transform in which c is a constant."""
    return lambda f: torch.func.jacfwd(lambda c: inner(lambda a: a * f(2 * c))(torch.ones(1)))


MODES = {
    "jacfwd": torch.func.jacfwd,
    "jacrev": torch.func.jacrev,
    "a dual tensor": with_a_dual,
    "around jacrev": outside(torch.func.jacrev),
    "around jacfwd": outside(torch.func.jacfwd),
    "around vmap": outside(torch.vmap),
}


def diagonalized(c):
    tape = qp.tape.QuantumScript([], [qp.expval(Jx * c + Jz)])
    return qp.transforms.diagonalize_measurements(tape)


GUARDS = {
    "no derivative in the coefficients": lambda c: qp.probs(op=Jx * c + Jz),
    "constant coefficients, got": lambda c: qp.evolve(Jx * c + Jz**2, 0.3),
    "no constant basis": diagonalized,
    "trainable or traced": lambda c: qk.SpinRotation(0.3, WIRES, 2.5, c * torch.ones(3)),
}


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("message", GUARDS)
def test_every_guard_sees_every_mode_of_torch(mode, message):
    with pytest.raises(ValueError, match=message):
        MODES[mode](GUARDS[message])(torch.tensor(0.5))


def test_a_constant_of_torch_inside_a_transform_is_no_parameter():
    H = Jx * torch.tensor(0.5, dtype=torch.float64) + Jz**2
    _, tangent = torch.func.jvp(lambda t: height(H, t), *[(torch.tensor(0.4).double(),)] * 2)
    state = expm(-0.4j * (A := 0.5 * X + Z @ Z)) @ START
    assert_close(tangent, 0.4 * mean(1j * (A @ Z - Z @ A), state), 1e-6)


def test_matrices_that_print_alike():
    s, flip, up = 1e-9, np.array([[0, 1.0], [1, 0]]), np.diag([1.0, 0])
    state = expm(-0.4j * (np.kron(Z, flip) + np.kron(X, up))) @ np.kron(START, [1, 0])
    with np.printoptions(suppress=True):
        first, second = qp.Hermitian(s * flip, 3), qp.Hermitian(s * up, 3)
        result = height(first @ Jz + second @ Jx, 0.4 / s)
        hashes = [qp.expval(each @ Jx @ Jz).hash for each in (first, second)]
        hashes += [qp.var(each @ Jx * qp.numpy.array(0.5)).hash for each in (first, second)]
    assert_close(result, mean(np.kron(Z, np.eye(2)), state))
    assert len(set(hashes)) == 4


def test_a_constant_hamiltonian_of_jax_arrays_under_jit():
    H = qp.dot(jnp.array([1.0, 0.5]), [Jz**2, Jx])
    assert_close(jax.jit(lambda t: height(H, t))(0.4), expected_height(Z @ Z + 0.5 * X, 0.4))


def test_a_gradient_transform_in_a_jax_factor_of_the_whole():
    @qp.qnode(qp.device("default.qubit"))
    def circuit(c):
        qk.SpinRotation(0.7, WIRES, 2.5, "y")
        qp.evolve(qp.s_prod(c, Jz**2 + Jx), 0.4)
        return qp.expval(Jz)

    state = expm(-0.2j * (A := X + Z @ Z)) @ START
    gradient = qp.gradients.param_shift(circuit)(jnp.array(0.5))
    assert_close(gradient, 0.4 * mean(1j * (A @ Z - Z @ A), state), 1e-8)


ONE = np.eye(6)
WITH_IDENTITIES = [
    ((Jx + qp.I()) @ Jx, (X + ONE) @ X),
    (qp.I() @ Jx + Jz**2, X + Z @ Z),
    (qp.prod(qp.I() + qp.I(), Jx, Jx) + qp.pow(2 * qp.I(), 2), 2 * X @ X + 4 * ONE),
]


@pytest.mark.parametrize(("H", "matrix"), WITH_IDENTITIES)
def test_an_identity_without_wires_as_a_factor(H, matrix):
    assert_close(qp.matrix(qp.evolve(H, 0.4))[:6, :6], expm(-0.4j * matrix))
    assert_close(turned(lambda: qp.expval(H), device="lightning.qubit"), mean(matrix))


@pytest.mark.parametrize("gate", [qp.S, qp.T, qp.SX, qp.Hadamard])
def test_any_constant_gate_as_a_factor_on_lightning(gate):
    result = turned(lambda: qp.expval(Jx @ gate(3)), device="lightning.qubit")
    assert_close(result, mean(X) * gate.compute_matrix()[0, 0].real)


def test_a_scan_over_variances_keeps_a_bounded_number_of_matrices(monkeypatch):
    monkeypatch.setattr(_cache, "MAX_ENTRIES", 10)
    before = len(qp.Hermitian._eigs), len(qp.ops.Sum._eigs)
    for c in np.linspace(0.1, 0.9, 15):
        A = c * X + Z
        assert_close(turned(lambda c=c: qp.var(Jx * c + Jz)), mean(A @ A) - mean(A) ** 2)
    assert (len(qp.Hermitian._eigs), len(qp.ops.Sum._eigs)) == before
    assert len(_cache._entries) <= 10
