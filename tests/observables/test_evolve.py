"""``qp.evolve`` and ``qp.TrotterProduct`` of spin observables, against ``expm``."""

import copy
import pickle

import numpy as np
import pennylane as qp
import pytest
import torch
from scipy.linalg import expm
from scipy.sparse import csr_array, kron
from scipy.sparse.linalg import expm_multiply

from qkt_pl import SpinCoherentState, SpinRotation, SpinTwist, spin_observable
from tests.reference import assert_close, compiled, random_state, run, slope
from tests.spin_reference import J, cnots, each_framework

# A spin 1 on two wires and a spin 1/2 on a third. The last two of the eight states are padding.
OBSERVABLES = [spin_observable([0, 1], 1, axis) for axis in "xyz"]
OBSERVABLES += [spin_observable([2], 0.5, axis) for axis in "xz"] + [qp.Identity(range(3))]
MATRICES = [np.kron(J(1, axis), np.eye(2)) for axis in "xyz"]
MATRICES += [np.kron(np.eye(3), J(0.5, axis)) for axis in "xz"] + [np.eye(6)]
STATE = np.pad(random_state(6), (0, 2))

HAMILTONIANS = {
    "component": lambda x, y, z, u, w, one: -0.7 * y,
    "tilted": lambda x, y, z, u, w, one: x - 2 * z + 0.3 * one,
    "commutator": lambda x, y, z, u, w, one: 1j * (x @ y - y @ x),
    "square": lambda x, y, z, u, w, one: (x + y) @ (x + y),
    "two squares": lambda x, y, z, u, w, one: x @ x + y @ y,
    "real": lambda x, y, z, u, w, one: z @ z + x,
    "complex": lambda x, y, z, u, w, one: y @ z + z @ y + 0.4 * x @ x @ x,
    "diagonal": lambda x, y, z, u, w, one: z @ w + 0.3 * z @ z,
    "separate": lambda x, y, z, u, w, one: z @ z + y - 1.3 * u + 2 * one,
    "coupled": lambda x, y, z, u, w, one: x @ u + 0.5 * y @ w + z,
}
WAYS = [
    *(
        ("default.qubit", method)
        for method in ("backprop", "adjoint", "parameter-shift", "hadamard")
    ),
    *(("lightning.qubit", method) for method in ("adjoint", "finite-diff")),
    ("default.mixed", "backprop"),
]


def evolved(name, t):
    return np.pad(expm(-1j * t * HAMILTONIANS[name](*MATRICES)) @ STATE[:6], (0, 2))


def mean(state):
    return (state[:6].conj() @ (MATRICES[0] + MATRICES[2] + MATRICES[4]) @ state[:6]).real


def circuit(apply, device="default.qubit", **options):
    @qp.qnode(qp.device(device, wires=4), **options)
    def qnode(*args):
        qp.StatePrep(STATE, range(3))
        apply(*args)
        return qp.expval(OBSERVABLES[0] + OBSERVABLES[2] + OBSERVABLES[4])

    return qnode


def evolution(name):
    return lambda t: qp.evolve(HAMILTONIANS[name](*OBSERVABLES), t)


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("name", HAMILTONIANS)
def test_state_on_simulators_and_as_gates(name):
    op = evolution(name)(0.6)
    for ops, device in [
        ([op], "default.qubit"),
        ([op], "lightning.qubit"),
        (compiled(op), "lightning.qubit"),
    ]:
        assert_close(run(ops, STATE, range(3), device=device), evolved(name, 0.6))


@pytest.mark.parametrize(("device", "method"), WAYS)
@pytest.mark.parametrize("name", ["component", "real", "complex", "separate"])
def test_gradient_in_the_time(name, device, method):
    expected = slope(lambda t: mean(evolved(name, t)), 0.6)
    assert abs(expected) > 0.02
    options = {"gradient_kwargs": {"aux_wire": 3}} if method == "hadamard" else {}
    qnode = circuit(evolution(name), device, diff_method=method, **options)
    assert_close(
        qp.grad(qnode)(qp.numpy.array(0.6)), expected, 1e-6 if method == "finite-diff" else 1e-8
    )


@each_framework
def test_frameworks_and_a_trainable_factor_of_the_whole(framework):
    qnode = circuit(lambda c: qp.evolve(qp.s_prod(c, HAMILTONIANS["separate"](*OBSERVABLES)), 2))
    [gradient] = framework.gradient(qnode, 0.3)
    assert_close(
        gradient,
        slope(lambda c: mean(evolved("separate", 2 * c)), 0.3),
        max(framework.tolerance, 1e-8),
    )


@pytest.mark.parametrize("name", ["real", "complex", "separate"])
def test_behaves_as_an_operation(name):
    op, times = evolution(name)(0.6), np.array([0.2, -1.1])
    qp.ops.functions.assert_valid(op, skip_differentiation=True)
    assert pickle.loads(pickle.dumps(op)) == copy.deepcopy(op) == op != evolution("coupled")(0.6)
    assert_close(run([qp.adjoint(op) ** 0.5], STATE, range(3)), evolved(name, -0.3))
    batch = run([evolution(name)(times)], STATE, range(3), device="default.qubit")
    assert_close(batch, [evolved(name, t) for t in times])
    controlled = run(compiled(qp.ctrl(op, 3)), np.kron(STATE, [0.6, 0.8]), range(4))
    assert_close(controlled, np.stack([0.6 * STATE, 0.8 * evolved(name, 0.6)], axis=1).ravel())


def test_the_slope_of_a_padded_spin_by_parameter_shift():
    @qp.qnode(qp.device("default.qubit"), diff_method="parameter-shift")
    def qnode(t):
        SpinCoherentState(1.1, 0.5, range(3), 2.5)
        qp.evolve(spin_observable(range(3), 2.5, "y"), t)
        return qp.expval(spin_observable(range(3), 2.5))

    expected = -2.5 * (np.cos(1.1) * np.sin(0.6) + np.sin(1.1) * np.cos(0.5) * np.cos(0.6))
    assert_close(qp.grad(qnode)(qp.numpy.array(0.6)), expected)


@pytest.mark.parametrize("j", [2.5, 3.5, 8])
def test_one_component_or_its_square_has_the_cheap_circuit(j):
    wires = range(int(2 * j).bit_length())
    x, y, z = (spin_observable(wires, j, axis) for axis in "xyz")
    for H, twin in [
        (z + 1, SpinRotation(0.3, wires, j, "z")),
        (0.5 * x + qp.adjoint(x) - 2 * y, SpinRotation(0.3, wires, j, (3, -4, 0))),
        (z @ z, SpinTwist(0.3, wires, j)),
        (-((0.1 * x + 0.7 * y) ** 2), SpinTwist(0.3, wires, j, (1, 7, 0))),
    ]:
        assert cnots(qp.evolve(H, 0.3)) == cnots(twin)


def test_two_spins_on_twelve_wires():
    j = 31.5
    (x, y, z), (u, v, w) = ([spin_observable(range(k, k + 6), j, a) for a in "xyz"] for k in (0, 6))
    H = sum(kron(csr_array(J(j, axis)), csr_array(J(j, axis))) for axis in "xyz")
    state = random_state(4096)
    result = run([qp.evolve(x @ u + y @ v + z @ w, 0.01)], state, range(12), device="default.qubit")
    assert_close(result, expm_multiply(-0.01j * H, state))


@pytest.mark.parametrize("name", ["qiskit.aer", "cirq.simulator", "braket.local.qubit"])
def test_gradient_on_plugins(name):
    options = {"seed_simulator": 1} if name == "qiskit.aer" else {}

    @qp.qnode(
        qp.device(name, wires=2, **options),
        shots=20_000 if options else None,
        diff_method="parameter-shift",
    )
    def qnode(t):
        SpinCoherentState(1.1, 0.5, [0, 1], 1)
        evolution("real")(t)
        return qp.expval(OBSERVABLES[2])

    start = expm(-0.5j * J(1, "z")) @ expm(-1.1j * J(1, "y"))[:, 0]
    H = J(1, "z") @ J(1, "z") + J(1, "x")
    expected = slope(lambda t: abs(expm(-1j * t * H) @ start) ** 2 @ [1, 0, -1], 0.6)
    assert_close(qp.grad(qnode)(qp.numpy.array(0.6)), expected, 0.03 if options else 1e-4)


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize(("device", "method"), [*WAYS[:3], WAYS[4]])
def test_trotter_product_in_its_time_and_a_coefficient(device, method):
    (x, _, z, *_), (X, _, Z, *_) = OBSERVABLES, MATRICES

    def expected(c, t):
        step = expm(0.5j * t * Z @ Z) @ expm(0.5j * t * c * X)
        return mean(step @ step @ STATE[:6])

    def apply(c, t):
        qp.TrotterProduct(z @ z + x * c, t, n=2, check_hermitian=False)

    gradient = qp.grad(circuit(apply, device, diff_method=method))(*map(qp.numpy.array, (0.7, 0.6)))
    wanted = [slope(lambda c: expected(c, 0.6), 0.7), slope(lambda t: expected(0.7, t), 0.6)]
    assert_close(np.array(gradient), wanted, 1e-8)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda x, y, z: qp.numpy.array(0.3) * x + z, "constant coefficients.*TrotterProduct"),
        (lambda x, y, z: torch.tensor(0.3, requires_grad=True) * x + z, "constant coefficients"),
        (lambda x, y, z: y @ z, "Hermitian"),
        (lambda x, y, z: x + 1j, "Hermitian"),
        (lambda x, y, z: np.nan * x, "finite"),
        (lambda x, y, z: x @ spin_observable(range(2, 13), 1), "A part of H takes 13 wires"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(ValueError, match=message):
        qp.evolve(build(*OBSERVABLES[:3]), 0.6)


def test_a_forward_mode_tangent_in_a_coefficient_is_refused():
    x, _, z, *_ = OBSERVABLES
    with pytest.raises(ValueError, match="constant coefficients"):
        torch.func.jvp(
            lambda c: qp.evolve(c * x + z).matrix(), (torch.ones(()),), (torch.ones(()),)
        )


def test_an_imaginary_time_and_other_operators_are_left_to_pennylane():
    assert_close(qp.evolve(OBSERVABLES[0], -0.3j).matrix()[:3, :3], expm(-0.3 * J(1, "x")))
    op = qp.evolve(qp.X(0), coeff=0.3)
    assert type(op) is type(copy.deepcopy(op)) is qp.ops.Evolution


def test_upstream_evolution_of_a_sum_is_wrong_under_autograd():
    X, Z = (qp.Hermitian(np.pad(J(1, axis), (0, 1)), [0, 1]) for axis in "xz")
    qnode = circuit(lambda t: qp.evolve(Z**2 + X, t))
    assert_close(qnode(0.6), mean(evolved("real", 0.6)))
    assert abs(qnode(qp.numpy.array(0.6)) - qnode(0.6)) > 1e-2


@pytest.mark.parametrize("name", ["real", "complex", "separate"])
def test_gradient_under_qjit(name):
    qnode = circuit(evolution(name), "lightning.qubit")
    gradient = qp.qjit(lambda t: qp.grad(qnode)(t))(0.6)
    assert_close(gradient, slope(lambda t: mean(evolved(name, t)), 0.6), 1e-8)


def test_the_arguments_of_pennylane_s_class():
    op = qp.ops.Evolution(generator=OBSERVABLES[1], param=[0.2, 0.5], id="unused")
    assert_close(op.matrix()[:, :3, :3], [expm(-1j * t * J(1, "y")) for t in (0.2, 0.5)])
    with pytest.raises(TypeError, match="t must be a number"):
        qp.evolve(OBSERVABLES[1], "soon")


def test_two_axis_twisting_on_lightning():
    Jx, Jy, Jz = (spin_observable(range(5), 13, axis) for axis in "xyz")

    @qp.qnode(qp.device("lightning.qubit", wires=5))
    def height(t):
        qp.evolve(Jx**2 - Jy**2, t)
        return qp.expval(Jz)

    def expected(t):
        state = expm(-1j * t * (J(13, "x") @ J(13, "x") - J(13, "y") @ J(13, "y")))[:, 0]
        return np.vdot(state, J(13, "z") @ state).real

    assert_close(height(0.05), expected(0.05))
    assert_close(qp.grad(height)(qp.numpy.array(0.05)), slope(expected, 0.05), 1e-6)


def test_the_trotter_product_of_the_manual():
    x, z = (spin_observable(range(5), 10, axis) for axis in "xz")
    product = qp.TrotterProduct(z**2 / 10 + x * 1.0, -0.6, n=20, order=2)
    state = run([product], np.eye(32)[0], range(5), device="default.qubit")[:21]
    assert_close(state, expm(-0.6j * (J(10, "z") @ J(10, "z") / 10 + J(10, "x")))[:, 0], 2e-3)
