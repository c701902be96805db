import jax
import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QKT, FractionalQKT, leakage, spin_observable
from tests.reference import K, assert_close, random_state, slope


@pytest.mark.parametrize("N", [*range(1, 8), None])
def test_without_work_wires_it_projects_onto_the_padding(N):
    projector, expected = leakage(["a", 2, 0], N=N), np.arange(8) > (N or 7)
    assert projector.wires.tolist() == ["a", 2, 0]
    assert_close(qp.matrix(projector), np.diag(expected))
    assert_close(qp.eigvals(projector), expected)
    assert_close(projector.sparse_matrix().toarray(), np.diag(expected))


@pytest.mark.parametrize(
    ("device", "method", "shots"),
    [
        ("default.qubit", "backprop", None),
        ("default.qubit", "adjoint", None),
        ("default.mixed", "backprop", None),
        ("lightning.qubit", "adjoint", None),
        ("lightning.qubit", "parameter-shift", 200_000),
    ],
)
@pytest.mark.parametrize("N", [4, 5, 7])
def test_as_a_penalty_beside_a_spin(device, method, shots, N):
    start, wires = random_state(8), [2, 0, 1]

    @qp.qnode(qp.device(device, wires=3, seed=1), diff_method=method, shots=shots)
    def circuit(angle):
        qp.StatePrep(start, wires)
        qp.RY(angle, 2)
        return qp.expval(spin_observable(wires, N / 2) + 3 * leakage(wires, N=N))

    def value(angle):
        values = np.where(np.arange(8) > N, 3, N / 2 - np.arange(8))
        return abs(qp.RY(angle, 2).matrix(wires) @ start) ** 2 @ values

    error = 0.03 if shots else 1e-8
    assert_close(circuit(0.7), value(0.7), error)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.7)), slope(value, 0.7), error)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
def test_many_wires_need_no_dense_matrix(device):
    start = random_state(2**16)
    leaked = 1 - np.sum(abs(start.reshape(64, -1)[:43, 0]) ** 2)

    @qp.qnode(qp.device(device))
    def circuit():
        qp.StatePrep(start, range(16))
        return qp.expval(leakage(range(6), range(6, 16), 42))

    assert_close(circuit(), leaked)


def test_the_gradient_of_its_variance_after_the_shears():
    @qp.qnode(qp.device("lightning.qubit"))
    def circuit(t):
        QKT(t[0], t[1], [0, 1], range(2, 6))
        return qp.var(leakage([0, 1], range(2, 6)))

    assert_close(qp.grad(circuit)(qp.numpy.array([0.2, 0.6])), [-0.70391, 0.46611], 1e-5)


# The arguments, and the diagonal on four wires.
STATES = np.arange(16)
FORMS = {
    "work wires": (([0, 1], [2, 3]), STATES % 4 > 0),
    "padding": (([0, 1, 2], None, 4), STATES // 2 > 4),
    "both": (([0, 1], [2, 3], 2), (STATES % 4 > 0) | (STATES // 4 > 2)),
    "one wire": (([0], [3]), STATES % 2 > 0),
}
START = random_state(16)


def problem(measure, device, **options):
    @qp.qnode(qp.device(device, wires=4, seed=1), **options)
    def circuit(order):
        qp.StatePrep(START, range(4))
        FractionalQKT(order, range(4))
        return measure()

    return circuit


def mean(order, diagonal):
    return abs(K(15, order) @ START) ** 2 @ diagonal


def variance(order, diagonal):
    return mean(order, diagonal) * (1 - mean(order, diagonal))


@pytest.mark.parametrize(
    ("device", "method"),
    [
        ("default.qubit", "backprop"),
        ("default.qubit", "parameter-shift"),
        ("default.mixed", "parameter-shift"),
        ("lightning.qubit", "best"),
    ],
)
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("rebuild", [lambda op: op, qp.simplify], ids=["as it is", "simplified"])
def test_variance(rebuild, form, device, method):
    arguments, diagonal = FORMS[form]
    L = rebuild(leakage(*arguments))
    circuit = problem(lambda: qp.var(L), device, diff_method=method)
    expected = slope(lambda order: variance(order, diagonal), 0.4)
    assert abs(expected) > 0.04
    assert_close(circuit(0.4), variance(0.4, diagonal))
    assert_close(qp.grad(circuit)(qp.numpy.array(0.4)), expected, 1e-8)


def test_variance_from_shots():
    @qp.qnode(qp.device("default.qubit", seed=1), shots=10**5)
    def circuit(angle):
        qp.RX(angle, 1)
        return qp.var(leakage([0], [1]))

    assert_close(qp.grad(circuit)(qp.numpy.array(0.7)), np.sin(1.4) / 4, 0.01)


def test_upstream_takes_the_square_of_a_sum_for_one():
    def derivative(method):
        @qp.qnode(qp.device("default.qubit"), diff_method=method)
        def circuit(angle):
            qp.RX(angle, 0)
            return qp.var(qp.I(0) - qp.Projector([0], [0]))

        return qp.grad(circuit)(qp.numpy.array(0.3))

    assert_close(derivative("backprop"), np.sin(0.6) / 4)
    assert abs(derivative("parameter-shift") - np.sin(0.6) / 4) > 0.1


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize("form", FORMS)
def test_products_are_real(form, device):
    (arguments, diagonal), (others, other_diagonal) = FORMS[form], FORMS["padding"]
    L = leakage(*arguments)
    for product, values in [
        (L @ leakage(*arguments), diagonal),
        (L**3, diagonal),
        (qp.prod(L, L), diagonal),
        (L @ leakage(*others), diagonal & other_diagonal),
    ]:
        circuit = problem(lambda product=product: qp.expval(product), device)
        expected = slope(lambda order, values=values: mean(order, values), 0.4)
        assert_close(qp.grad(circuit)(qp.numpy.array(0.4)), expected, 1e-8)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize("mode", ["reversed-direct", "direct"])
def test_hadamard_gradients_with_and_without_states_that_leak(mode, device):
    def derivative(L):
        options = {"diff_method": "hadamard", "gradient_kwargs": {"mode": mode}}
        return qp.grad(problem(lambda: qp.expval(L), device, **options))(qp.numpy.array(0.4))

    arguments, diagonal = FORMS["padding"]
    assert_close(derivative(leakage(*arguments)), slope(lambda a: mean(a, diagonal), 0.4), 1e-8)
    full = leakage(range(4))
    assert derivative(full) == derivative(full @ full) == 0


Jx, Jz = (spin_observable([0, 1], 1.5, axis) for axis in "xz")
BUILT_OUTSIDE = leakage([0, 1], range(2, 6), 2)


@pytest.mark.parametrize(
    "observable",
    [
        lambda: leakage([0, 1], range(2, 6)),
        lambda: BUILT_OUTSIDE,
        pytest.param(lambda: leakage([0, 1], N=2), marks=pytest.mark.slow),
        pytest.param(lambda: leakage([0, 1]) + qp.Z(0), marks=pytest.mark.slow),
        pytest.param(lambda: Jx @ Jx + 0.3 * Jz - 2 * qp.X(2), marks=pytest.mark.slow),
        lambda: 0.5 * Jz + 3 * BUILT_OUTSIDE,
    ],
    ids=["work wires", "built outside", "padding", "full", "spins", "a penalty"],
)
def test_compiled_as_a_value_and_in_a_loss(observable):
    @qp.qnode(qp.device("lightning.qubit", wires=6))
    def circuit(t):
        qp.RY(0.9, 0)
        QKT(t[0], t[1], [0, 1], range(2, 6))
        return qp.expval(observable())

    def value(t):
        state = qp.matrix(QKT(*t, [0, 1], range(2, 6))) @ qp.RY(0.9, 0).matrix(range(6))[:, 0]
        return np.vdot(state, qp.matrix(observable(), range(6)) @ state).real

    @qp.qjit
    def compiled(t):
        return circuit(t), qp.grad(circuit)(t), qp.grad(lambda t: (circuit(t) - 2) ** 2)(t)

    point = np.array([0.2, 0.6])
    gradient = np.array([slope(lambda h, e=e: value(point + h * e), 0) for e in np.eye(2)])
    assert min(abs(gradient)) > 0.01
    expected = value(point), gradient, 2 * (value(point) - 2) * gradient
    for result, right in zip(compiled(jax.numpy.array(point)), expected, strict=True):
        assert_close(result, right, 1e-8)


def test_upstream_catalyst_measures_no_projector():
    circuit = qp.QNode(lambda: qp.expval(qp.Projector([0], [0])), qp.device("lightning.qubit", 1))
    with pytest.raises(Exception, match="Projector"):
        qp.qjit(circuit)()


def test_upstream_catalyst_takes_no_real_hermitian():
    real = qp.Hermitian(np.diag([1.0, 0.0]), 0)
    with pytest.raises(Exception, match="2D tensor of complex"):
        qp.qjit(qp.QNode(lambda: qp.expval(real), qp.device("lightning.qubit", 1)))()


def test_a_second_number_is_a_work_wire_and_n_needs_its_keyword():
    assert_close(qp.matrix(leakage(range(3), 5), [0, 1, 2, 5]), np.diag(np.arange(16) % 2))
    assert_close(qp.matrix(leakage(range(3), N=5), range(3)), np.diag(np.arange(8) > 5))
