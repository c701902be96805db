import warnings

import jax
import numpy as np
import pennylane as qp
import pytest
import qutip
import scipy.linalg
import torch

import qkt_pl as qk
from qkt_pl import KravchukMoments, SpinCoherentState, SpinRotation
from tests.generated import draws
from tests.generated.operations import CASES
from tests.reference import assert_close, random_state
from tests.spin_reference import J, slopes

POINT = np.array([1.1, 0.5, 0.3])


def metric(state, point):
    """The Fubini-Study metric of a family of states."""
    psi, tangents = state(point), slopes(state, point)
    overlaps = tangents.conj() @ psi
    return (tangents.conj() @ tangents.T - np.outer(overlaps, overlaps.conj())).real


def turned(x):
    coherent = qutip.spin_coherent(1, x[0], x[1]).full().ravel()
    return scipy.linalg.expm(-1j * x[2] * J(1, "y")) @ coherent


def moments(x):
    return turned([x[0], x[1], 0]) * [1, -1, 1] @ turned_by(2 * np.arcsin(np.sqrt(x[2]))).T


def turned_by(beta):
    return scipy.linalg.expm(-1j * beta * J(1, "y"))


LAST = {
    "rotation": (lambda angle: SpinRotation(angle, [0, 1], 1, "y"), turned),
    "moments": (lambda p: KravchukMoments(p, [0, 1], 2), moments),
}


def circuit(last):
    @qp.qnode(qp.device("default.qubit", wires=3))
    def run(x):
        SpinCoherentState(x[0], x[1], [0, 1], 1)
        LAST[last][0](x[2])
        return qp.expval(qp.Z(0))

    return run


def fisher(qnode, **options):
    return lambda x: qp.gradients.quantum_fisher(qnode, **options)(x) / 4


FUNCTIONS = [qp.metric_tensor, qp.adjoint_metric_tensor, fisher]
TENSORS = {
    "autograd": qp.numpy.array,
    "torch": lambda x: torch.tensor(x, requires_grad=True),
    "jax": jax.numpy.array,
}


@pytest.mark.parametrize("transform", FUNCTIONS)
@pytest.mark.parametrize("last", LAST)
def test_metric_of_a_coherent_state(last, transform):
    expected = metric(LAST[last][1], POINT)
    assert abs(expected[1, 2]) > 0.05
    assert_close(transform(circuit(last))(qp.numpy.array(POINT)), expected, 1e-8)


def test_upstream_takes_the_wrong_generator_for_a_phase_shift():
    def entry(gate):
        @qp.qnode(qp.device("default.qubit", wires=2))
        def run(x):
            qp.RY(1.1, 0)
            gate(x[0], 0)
            qp.RX(x[1], 0)
            return qp.expval(qp.Z(0))

        return qp.metric_tensor(run)(qp.numpy.array([0.5, 0.3]))[0, 1]

    assert entry(qp.U1) == pytest.approx(entry(qp.RZ))
    assert entry(qp.PhaseShift) != pytest.approx(entry(qp.RZ))


@pytest.mark.parametrize(
    "interface", ["autograd", "torch", pytest.param("jax", marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if len(case.points) > 1])
def test_every_operation_alone_and_in_a_product(name, interface):
    case = CASES[name]
    point = np.array(case.points[-1])
    wires = case.build(point).wires
    start = random_state(2 ** len(wires))

    @qp.qnode(qp.device("default.qubit"))
    def run(x, product):
        qp.StatePrep(start, wires)
        op = case.build(x if point.ndim else x[0])
        if product:
            qp.prod(qp.RY(0.9, wires[0]), op)
        return qp.state()

    expected = metric(lambda x: case.matrix(x.reshape(point.shape)) @ start, point.ravel())
    x = TENSORS[interface](point.ravel())
    assert abs(expected).max() > 0.01 or name == "SpinTwist 0.5 y"  # a global phase
    assert_close(qp.adjoint_metric_tensor(run)(x, product=False), expected, 1e-6)
    assert_close(qp.gradients.quantum_fisher(run)(x, product=True), 4 * expected, 4e-6)


def shears(**options):
    @qp.qnode(qp.device("default.qubit"), **options)
    def run(t):
        qk.QKT(t[0], t[1], range(2), range(2, 10))
        return qp.expval(qp.Z(0))

    return run


# By finite differences of the state, at (0.1, 0.3).
OF_THE_SHEARS = [[7.11201, -0.49768], [-0.49768, 1.81517]]


@pytest.mark.parametrize("transform", FUNCTIONS)
def test_the_shears_stay_whole(transform, monkeypatch):
    monkeypatch.setattr(qk.PhaseLayer, "decomposition", None)
    assert_close(transform(shears())(qp.numpy.array([0.1, 0.3])), OF_THE_SHEARS, 1e-5)


def test_under_jit_and_differentiated():
    @qp.qnode(qp.device("default.qubit"))
    def run(x):
        SpinCoherentState(x[0], x[1], range(3), 2.5)
        return qp.state()

    def information(x):  # in the azimuth: 2j sin^2(theta)
        return qp.gradients.quantum_fisher(run)(x)[1, 1]

    x = np.array([0.7, 0.2])
    assert_close(jax.jit(information)(jax.numpy.array(x)), 5 * np.sin(0.7) ** 2)
    assert_close(qp.grad(information)(qp.numpy.array(x)), [5 * np.sin(1.4), 0])


def test_natural_gradient_steps():
    run, t = shears(), qp.numpy.array([0.1, 0.3])
    expected = t - 0.1 * np.linalg.solve(OF_THE_SHEARS, slopes(run, np.array(t)))
    assert_close(qp.QNGOptimizer(0.1, approx=None).step(run, t), expected, 1e-6)
    optimiser, exact = qp.QNGOptimizer(0.1), qp.adjoint_metric_tensor(run)
    assert_close(optimiser.step(run, t, metric_tensor_fn=exact), expected, 1e-6)
    with pytest.warns(UserWarning, match="QKT.*approx=None.*adjoint_metric_tensor"):
        optimiser.step(run, t)


@pytest.mark.parametrize("approx", ["diag", "block-diag"])
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if len(case.points) > 1])
def test_an_approximation_has_the_right_diagonal_or_warns(name, approx):
    case = CASES[name]
    point = np.array(case.points[-1])
    wires = case.build(point).wires

    @qp.qnode(qp.device("default.qubit"))
    def run(x):
        draws.before(0.7, wires[::-1])
        case.build(x if point.ndim else x[0])
        return qp.expval(qp.Z(0))

    with warnings.catch_warnings(record=True, action="always") as caught:
        result = qp.metric_tensor(run, approx=approx)(qp.numpy.array(point.ravel()))
    warned = any("approx=None" in str(each.message) for each in caught)
    assert warned == name.startswith(("osc", "QKT", "filter", "beam", "coherent 1", "coherent 2"))
    if not warned:
        start = qp.matrix(draws.before, wire_order=wires)(0.7, wires[::-1])[:, 0]
        expected = metric(lambda x: case.matrix(x.reshape(point.shape)) @ start, point.ravel())
        assert_close(np.diag(result), np.diag(expected), 1e-6)


@pytest.mark.parametrize("transform", FUNCTIONS)
@pytest.mark.parametrize("order", [1, 2])
def test_after_a_trotter_product(transform, order):
    X, Z = J(2.5, "x"), J(2.5, "z")
    Jx, Jz = (qk.spin_observable(range(3), 2.5, axis) for axis in "xz")

    @qp.qnode(qp.device("default.qubit", wires=4))
    def run(x):
        SpinRotation(x[0], range(3), 2.5, "y")
        qp.TrotterProduct(Jz**2 + Jx, 0.9, order=order)
        SpinRotation(x[1], range(3), 2.5, "z")
        return qp.expval(Jx)

    twist, turn = (scipy.linalg.expm(0.9j / order * H) for H in (Z @ Z, X))
    step = twist @ turn @ (turn @ twist if order == 2 else np.eye(6))

    def state(x):
        first = scipy.linalg.expm(-1j * x[0] * J(2.5, "y"))[:, 0]
        return scipy.linalg.expm(-1j * x[1] * Z) @ step @ first

    expected = metric(state, np.array([0.0, 0.3]))
    assert order == 2 or round(expected[1, 1], 3) == 0.767
    assert_close(transform(run)(qp.numpy.array([0.0, 0.3])), expected, 1e-8)


def test_quantum_fisher_after_constant_operations_without_a_generator():
    @qp.qnode(qp.device("default.qubit", wires=2))
    def run(angle):
        SpinCoherentState(1.1, 0.5, [0, 1], 1)
        SpinRotation(angle, [0, 1], 1, "y")
        KravchukMoments(0.3, [0, 1], 2)
        return qp.state()

    fisher = qp.gradients.quantum_fisher(run)(qp.numpy.array(0.3))
    assert_close(fisher, 4 * metric(turned, POINT)[2:, 2:], 1e-8)


def test_upstream_quantum_fisher_counts_the_parameters_of_a_decomposition():
    @qp.qnode(qp.device("default.qubit"))
    def run(x):
        qp.CRot(*x, [0, 1])
        return qp.state()

    assert qp.gradients.quantum_fisher(run)(qp.numpy.array(POINT)).shape == (5, 5)


def on_reversed_wires(build, shots=None, device="default.qubit"):
    @qp.qnode(qp.device(device, wires=3, seed=1), shots=shots)
    def run(x):
        qp.RY(x[0], 1)
        qp.RX(0.9, 0)
        build(x[1])
        qp.RX(x[2], 0)
        return qp.expval(qp.Z(0))

    return run


def rotation(angle):
    return SpinRotation(angle, [0, 1], 1.5, "y")


def rotated(x):
    state = np.kron(qp.RX(0.9, 0).matrix(), qp.RY(x[0], 0).matrix())[:, 0]
    state = scipy.linalg.expm(-1j * x[1] * J(1.5, "y")) @ state
    return np.kron(qp.RX(x[2], 0).matrix(), np.eye(2)) @ state


@pytest.mark.parametrize("approx", ["block-diag", "diag"])
@pytest.mark.parametrize(("shots", "error"), [(None, 1e-8), (100_000, 0.03)])
def test_an_approximation_on_wires_out_of_order(approx, shots, error):
    result = qp.metric_tensor(on_reversed_wires(rotation, shots), approx=approx)
    assert_close(result(qp.numpy.array(POINT)), metric(rotated, POINT) * np.eye(3), error)


@pytest.mark.parametrize("transform", [qp.metric_tensor, fisher])
@pytest.mark.parametrize("allow_nonunitary", [True, False])
@pytest.mark.parametrize(("shots", "error"), [(None, 1e-8), (100_000, 0.03)])
def test_the_full_metric_on_wires_out_of_order(transform, allow_nonunitary, shots, error):
    run = on_reversed_wires(rotation, shots, "lightning.qubit")
    result = transform(run, allow_nonunitary=allow_nonunitary)(qp.numpy.array(POINT))
    assert_close(result, metric(rotated, POINT), error)


def test_one_layer_on_interleaved_wires():
    wires, start = [2, 0, 1, 3], random_state(16)

    @qp.qnode(qp.device("default.qubit"))
    def run(x):
        qp.StatePrep(start, range(4))
        qk.SpinTwist(x[0], wires[:2], 1.5, "x")
        SpinRotation(x[1], wires[2:], 1.5, "y")
        return qp.state()

    def state(x):
        twist = scipy.linalg.expm(-1j * x[0] * J(1.5, "x") @ J(1.5, "x"))
        both = np.kron(twist, scipy.linalg.expm(-1j * x[1] * J(1.5, "y")))
        return qp.math.expand_matrix(both, wires, range(4)) @ start

    result = qp.metric_tensor(run, approx="block-diag")(qp.numpy.array(POINT[:2]))
    assert_close(result, metric(state, POINT[:2]), 1e-8)


def tape_of(shots=None):
    x = qp.numpy.array(POINT)
    gates = [qp.RY(x[0], 1), qp.RX(0.9, 0), rotation(x[1]), qp.PhaseShift(x[2], 1)]
    return qp.tape.QuantumScript(gates, [qp.expval(qp.Z(0))], shots, trainable_params=[0, 2, 3])


def test_a_tape_with_a_phase_shift():
    def state(x):
        return np.exp(1j * x[2] * np.array([0, 1, 0, 1])) * rotated([*x[:2], 0])

    tapes, finish = qp.metric_tensor(tape_of())
    result = finish(qp.execute(tapes, qp.device("default.qubit"), diff_method=None))
    assert_close(result, metric(state, POINT), 1e-8)


def test_a_tape_with_shots_is_refused():
    tapes, finish = qp.metric_tensor(tape_of(shots=10))
    with pytest.raises(ValueError, match=r"tape with shots is wrong.*Apply it to the QNode"):
        finish(qp.execute(tapes, qp.device("lightning.qubit"), diff_method=None))


def test_other_circuits_keep_their_transforms():
    transformed = qp.gradients.quantum_fisher(on_reversed_wires(lambda angle: qp.RY(angle, 0)))
    before = list(transformed.compile_pipeline)
    transformed(qp.numpy.array(POINT))
    assert list(transformed.compile_pipeline) == before


def test_upstream_goes_one_level_deep_under_jax():
    @qp.qnode(qp.device("default.qubit"))
    def run(x):
        qp.StronglyEntanglingLayers(x.reshape(1, 1, 3), [0])
        return qp.state()

    assert qp.adjoint_metric_tensor(run)(qp.numpy.array(POINT)).shape == (3, 3)
    with pytest.raises((ValueError, IndexError)):
        qp.adjoint_metric_tensor(run)(jax.numpy.array(POINT))


def test_upstream_reads_a_generator_in_the_wrong_order_of_wires():
    run, x = on_reversed_wires(lambda angle: qp.CRX(angle, [0, 1])), qp.numpy.array(POINT)
    assert abs(qp.metric_tensor(run)(x) - qp.adjoint_metric_tensor(run)(x)).max() > 1e-2
