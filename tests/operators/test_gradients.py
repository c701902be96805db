import functools

import jax
import numpy as np
import pennylane as qp
import pytest

from qkt_pl import FractionalQKT, KravchukFilter, SeparableQKT
from tests.generated.operations import CASES
from tests.reference import K, assert_close, slope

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
