import functools

import jax
import numpy as np
import pennylane as qp
import pytest
import torch

from qkt_pl import FractionalQKT, KravchukFilter, SeparableQKT, SpinCoherentState
from qkt_pl.operators.workarounds.metrics import STAND_INS
from tests.generated.operations import CASES
from tests.reference import K, assert_close, random_state, slope


def trainable_in_torch(value):
    return torch.tensor(value, dtype=torch.float64, requires_grad=True)


LAYERS = {
    "filter": (
        lambda p: KravchukFilter(0.6, p, [0, 1]),
        lambda p: K(3, -0.6) @ np.diag(np.exp(1j * p)) @ K(3, 0.6),
        np.array([0.3, -1.0, 2.0, 0.7]),
    ),
    "separable": (
        lambda p: SeparableQKT(p, [0, 1]),
        lambda p: np.kron(K(1, p[0]), K(1, p[1])),
        np.array([0.3, 1.4]),
    ),
}
HOLDERS = {
    "cond": lambda build: qp.cond(qp.measure("c"), build)(),
    "Select": lambda build: qp.Select([qp.Identity(0), build()], "c"),
    "ControlledSequence": lambda build: qp.ControlledSequence(build(), "c"),
}


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("method", ["parameter-shift", "finite-diff"])
@pytest.mark.parametrize("holder", HOLDERS)
@pytest.mark.parametrize("layer", LAYERS)
def test_a_vector_parameter_inside_a_template(layer, holder, method):
    build, matrix, point = LAYERS[layer]

    @qp.qnode(qp.device("default.qubit"), diff_method=method)
    def circuit(p):
        qp.X("c")
        HOLDERS[holder](lambda: build(p))
        return qp.expval(qp.Z(0) @ qp.Z(1))

    def value(p):
        return np.abs(matrix(p)[:, 0]) ** 2 @ [1, -1, -1, 1]

    expected = [slope(lambda h, e=e: value(point + h * e), 0) for e in np.eye(len(point))]
    assert_close(qp.grad(circuit)(qp.numpy.array(point)), expected, 1e-5)


def test_upstream_takes_differences_of_whatever_a_template_holds():
    layer = qp.BasicEntanglerLayers(np.ones((1, 2)), [0, 1])
    conditional = qp.ops.Conditional(qp.measure("c"), layer)
    assert layer.grad_method is None
    assert qp.Select([layer], "c").grad_method == conditional.grad_method == "F"
    assert not conditional.has_decomposition


@pytest.mark.parametrize("wrap", [qp.adjoint, lambda op: qp.pow(op, -1)])
def test_parameter_shift_of_a_wrapped_product(wrap):
    @qp.qnode(qp.device("default.qubit"), diff_method="parameter-shift")
    def circuit(order):
        wrap(qp.prod(FractionalQKT(order, [0]), qp.X(0)))
        return qp.expval(qp.Z(0))

    derivative = qp.grad(circuit)(qp.numpy.array(0.6))
    assert_close(derivative, np.pi / 2 * np.sin(0.3 * np.pi))


def test_upstream_wrappers_of_a_product_have_no_grad_method():
    assert not hasattr(qp.adjoint(qp.prod(qp.RX(0.3, 0), qp.X(0))), "grad_method")


@pytest.mark.parametrize(
    "name", ["SpinRotation 2.5 y", "direct 7 on 3", "coherent 1", "QKT, diagonal"]
)
@pytest.mark.parametrize(
    "transform",
    [
        qp.gradients.param_shift,
        functools.partial(qp.gradients.finite_diff, h=1e-5, strategy="center", approx_order=2),
        functools.partial(qp.gradients.hadamard_grad, mode="reversed-direct"),
    ],
    ids=["param_shift", "finite_diff", "hadamard_grad"],
)
def test_a_transform_of_a_qnode_under_jax(transform, name):
    case = CASES[name]
    point = np.array(case.points[-1])
    wires = case.build(point).wires
    after = [qp.RX(0.3 + k, k % 2) for k in range(9)]

    @qp.qnode(qp.device("default.qubit"))
    def circuit(x):
        case.build(x * point)
        for gate in after:
            qp.apply(gate)
        return qp.expval(qp.Z(0))

    def value(x):
        state = qp.matrix(qp.tape.QuantumScript(after), wires) @ case.matrix(x * point)[:, 0]
        return np.vdot(state, qp.Z(0).matrix(wires) @ state).real

    assert abs(slope(value, 1.0)) > 0.01
    assert_close(transform(circuit)(jax.numpy.array(1.0)), slope(value, 1.0), 1e-6)


def test_every_transform_with_a_chain_rule_has_a_stand_in():
    transforms = [each for each in vars(qp.gradients).values() if hasattr(each, "tape_transform")]
    chained = {each.tape_transform for each in transforms if each.classical_cotransform}
    assert chained - set(STAND_INS) == {qp.gradients.param_shift_cv.tape_transform}  # no qubits


@pytest.mark.parametrize("array", [jax.numpy.array, qp.numpy.array, trainable_in_torch])
def test_the_hessian_of_a_vector_that_gates_share(array):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(w):
        qp.RY(0.4, 1)
        qp.RX(w[0], 0)
        FractionalQKT(w[1], [0, 1])
        qp.Rot(0.4, w[0], 0.2, 0)
        return qp.expval(qp.Z(0))

    def value(w):
        start = np.kron(qp.RX(w[0], 0).matrix(), qp.RY(0.4, 1).matrix())[:, 0]
        state = qp.Rot(0.4, w[0], 0.2, 0).matrix([0, 1]) @ K(3, w[1]) @ start
        return abs(state) ** 2 @ [1, 1, -1, -1]

    def second(a, b):
        return slope(lambda s: slope(lambda t: value([0.3, 0.5] + s * a + t * b), 0, 1e-2), 0, 1e-2)

    expected = [[second(a, b) for a in np.eye(2)] for b in np.eye(2)]
    assert_close(expected, [[-2.410, 2.058], [2.058, -3.791]], 1e-3)
    hessian = qp.gradients.param_shift_hessian(circuit)(array([0.3, 0.5]))
    assert_close(hessian[0] if array is trainable_in_torch else hessian, expected, 1e-5)


def second_derivative_problem(build, matrix, **options):
    """Return a QNode of one factor of the parameters, and its second derivative at 1."""
    wires = build(1.0).wires
    start = random_state(2 ** len(wires))
    observable = qp.X(wires[0]) + qp.Y(wires[-1])

    @qp.qnode(qp.device("default.qubit"), **options)
    def circuit(x):
        qp.StatePrep(start, wires)
        build(x)
        return qp.expval(observable)

    def value(x):
        state = matrix(x) @ start
        return np.vdot(state, observable.matrix(wires) @ state).real

    expected = slope(lambda x: slope(value, x, 4e-4), 1.0, 4e-4)
    assert abs(expected) > 1e-3
    return circuit, expected


def scaled_case(name, wrap=lambda op: op):
    case = CASES[name]
    point = np.array(case.points[-1])

    def matrix(x):
        return qp.matrix(wrap(qp.QubitUnitary(case.matrix(x * point), case.build(point).wires)))

    return lambda x: wrap(case.build(x * qp.math.convert_like(point, x))), matrix


@pytest.mark.parametrize(
    ("name", "array"),
    [
        ("direct 3 on 2", jax.numpy.array),
        ("direct 5 on 3", qp.numpy.array),
        ("filter 1", qp.numpy.array),
        ("separable", jax.numpy.array),
        ("SpinTwist 2 x", qp.numpy.array),
        ("beam splitter 1 on 1", qp.numpy.array),
        ("coherent 0.5", qp.numpy.array),
        ("QKT, diagonal", qp.numpy.array),  # only its global phase is not linear
    ],
)
def test_the_hessian_where_angles_are_linear(name, array):
    circuit, expected = second_derivative_problem(*scaled_case(name))
    assert_close(qp.gradients.param_shift_hessian(circuit)(array(1.0)), expected, 1e-5)


@pytest.mark.parametrize("array", [jax.numpy.array, qp.numpy.array, trainable_in_torch])
@pytest.mark.parametrize(
    ("name", "wrap"),
    [
        ("moments 3", lambda op: op),
        ("moments 1", lambda op: qp.prod(qp.Hadamard(0), qp.adjoint(op))),
        ("coherent 1", lambda op: op),
        ("oscillator", lambda op: op),
        ("QKT, rotations", lambda op: qp.ctrl(op, "c")),
    ],
)
def test_the_hessian_is_refused_where_they_are_not(name, wrap, array):
    circuit, _ = second_derivative_problem(*scaled_case(name, wrap))
    with pytest.raises(ValueError, match=r"not linear in its parameters.*max_diff=2"):
        qp.gradients.param_shift_hessian(circuit)(array(1.0))


@pytest.mark.parametrize("holder", HOLDERS)
def test_the_hessian_is_refused_inside_a_template_too(holder):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(p):
        qp.X("c")
        HOLDERS[holder](lambda: CASES["moments 3"].build(p))
        return qp.expval(qp.Z(0))

    with pytest.raises(ValueError, match="not linear in its parameters"):
        qp.gradients.param_shift_hessian(circuit)(qp.numpy.array(0.3))


def test_the_hessian_in_the_linear_parameter_alone():
    def build(phi):
        return SpinCoherentState(0.8, phi, [0, 1], 1)

    circuit, expected = second_derivative_problem(build, lambda phi: qp.matrix(build(phi)))
    assert_close(qp.gradients.param_shift_hessian(circuit)(qp.numpy.array(1.0)), expected, 1e-5)


def test_differentiating_twice_is_right_where_the_hessian_is_refused():
    options = {"diff_method": "parameter-shift", "max_diff": 2}
    circuit, expected = second_derivative_problem(*scaled_case("moments 3"), **options)
    assert_close(qp.grad(qp.grad(circuit))(qp.numpy.array(1.0)), expected, 1e-4)


def test_upstream_hessian_takes_every_angle_for_linear():
    @qp.qnode(qp.device("default.qubit"), diff_method="parameter-shift", max_diff=2)
    def circuit(x):
        qp.RX(x**2, 0)
        return qp.expval(qp.Z(0))

    x = qp.numpy.array(0.7)
    linear_part = -4 * 0.49 * np.cos(0.49)
    assert_close(qp.gradients.param_shift_hessian(circuit)(x), linear_part)
    assert_close(qp.grad(qp.grad(circuit))(x), linear_part - 2 * np.sin(0.49))
