"""The functions of arrays, whatever the class of a tensor and the settings of the process."""

import sys
import types

import jax
import numpy as np
import pennylane as qp
import pytest
import torch

import qkt_pl as qk
from tests.classical.test_torch_transforms import FUNCTIONS, X
from tests.reference import K, assert_close, slope

each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


class Image(torch.Tensor):
    pass


class Weight(torch.nn.Parameter):
    pass


class Marked(qp.numpy.tensor):
    pass


SUBCLASSES = {
    "Tensor": lambda x: torch.tensor(x, dtype=torch.float64).as_subclass(Image).requires_grad_(),
    "Parameter": lambda x: Weight(torch.tensor(x, dtype=torch.float64)),
}


def slope_along_x(function):
    expected = slope(lambda scale: function(scale * X).real.sum(), 1.0)
    assert abs(expected) > 0.005
    return expected


@each_function
@pytest.mark.usefixtures("_each_path")
@pytest.mark.parametrize("make", SUBCLASSES.values(), ids=SUBCLASSES)
def test_a_subclass_of_torch_keeps_its_gradient(function, make):
    y = function(x := make(X))
    y.real.sum().backward()
    assert_close(y, function(X))
    assert_close(x.grad.numpy() @ X, slope_along_x(function), 1e-8)


@pytest.mark.parametrize("make", SUBCLASSES.values(), ids=SUBCLASSES)
def test_a_subclass_of_torch_trains_a_circuit(make):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(order):
        qk.FractionalQKT(order, [0, 1])
        return qp.probs()

    circuit(order := make(0.4))[1].backward()
    assert_close(order.grad.item(), slope(lambda a: abs(K(3, a)[1, 0]) ** 2, 0.4), 1e-8)


@pytest.mark.parametrize("requires_grad", [True, False])
def test_a_subclass_of_pennylanes_tensor_keeps_its_mark(requires_grad):
    y = qk.kravchuk_transform(Marked(X, requires_grad=requires_grad), 0.3)
    assert (type(y), y.requires_grad) == (qp.numpy.tensor, requires_grad)
    assert_close(y, K(5, 0.3) @ X)


@each_function
@pytest.mark.usefixtures("_each_path")
def test_jax_may_forbid_promotion(function):
    total = jax.jit(lambda x: function(x).real.sum())  # whose derivative is taken after it has run
    with jax.numpy_rank_promotion("raise"), jax.numpy_dtype_promotion("strict"):
        value, gradient = jax.jit(jax.value_and_grad(total))(X)
        with pytest.raises(ValueError, match="rank_promotion"):
            jax.numpy.ones((2, 2)) + jax.numpy.ones(2)
    assert_close(value, function(X).real.sum())
    assert_close(gradient @ X, slope_along_x(function), 1e-8)


@pytest.mark.parametrize("dtype", [bool, "int32", "float32", "complex64"])
def test_jax_may_forbid_promotion_of_any_signal(dtype):
    x = np.array([1, 1, 0, 1, 0, 0])
    y = K(5, 0.5) @ x
    with jax.numpy_rank_promotion("raise"), jax.numpy_dtype_promotion("strict"):
        signal = jax.numpy.asarray(x, dtype)
        assert_close(qk.kravchuk_transform(signal, 0.5), y, 1e-6)
        assert qk.estimate_order(signal, y) == pytest.approx(0.5)


@each_function
@pytest.mark.parametrize("name", ["catalyst", "torch", "torch.compiler"])
def test_another_module_of_a_known_name(function, name, monkeypatch):
    """An empty module also stands for one that another thread has begun to import."""
    expected = function(X)
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, name, types.ModuleType(name))
        value = jax.jit(function)(X) if name == "catalyst" else function(X)
    assert_close(value, expected)


LAYOUTS = {
    "transform": lambda x: qk.kravchuk_transform(x, 0.3),
    "first axis": lambda x: qk.kravchuk_transform(x, 0.3, 0),
    "images": lambda x: qk.kravchuk_transform(x, 0.3, (1, 2)),
    "moments": lambda x: qk.kravchuk_moments(x, 0.3, (0, 1)),
    "few moments": lambda x: qk.kravchuk_moments(x, 0.3, 2, levels=3),
    "inverse": lambda x: qk.inverse_kravchuk_moments(x, 0.3, 2),
    "spin_rotate": lambda x: qk.spin_rotate(x, 0.1, 0.2, 0.3),
    "register": lambda x: qk.spin_rotate(x, 0.1, 0.2, 0.3, 1, j=1),
    "matrices": lambda x: qk.kravchuk_matrix(4, x[0]),
    "wigner_D": lambda x: qk.wigner_D(2, x[0], x[1], 0.3),
}


@pytest.mark.usefixtures("_each_path")
@pytest.mark.parametrize("function", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("layout", "CF")
def test_a_result_is_in_c_order(function, layout):
    x = np.random.default_rng(0).random((3, 4, 5)).copy(layout)
    marked = function(qp.numpy.array(x, requires_grad=False))
    assert function(x).flags.c_contiguous
    assert marked.flags.c_contiguous
    assert not getattr(marked, "requires_grad", False)


def test_the_functions_are_in_c_order():
    assert qk.kravchuk_functions(5, 0.3).flags.c_contiguous


def test_upstream_applies_strict_promotion_inside_libraries_too():
    real, imaginary = jax.numpy.ones(2), jax.numpy.ones(2) * 1j
    with jax.numpy_dtype_promotion("strict"), pytest.raises(ValueError, match="promotion"):
        real * imaginary
