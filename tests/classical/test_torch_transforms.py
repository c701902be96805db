"""Every differentiable classical function keeps its value under torch's modes and transforms."""

import numpy as np
import pandas as pd
import pytest
import torch
from torch.autograd import functional

from qkt_pl import (
    inverse_kravchuk_moments,
    kravchuk_matrix,
    kravchuk_moments,
    kravchuk_transform,
    shear_times,
    spin_rotate,
    wigner_D,
)
from tests.classical.large import image_of_edge, sparse_generator
from tests.reference import assert_close, slope

X = np.array([0.25, 0.125, 0.5, 0.375, 0.875, 0.75])  # exact in bfloat16

# Their values on clean arrays are checked against outside values in their own files.
FUNCTIONS = {
    "transform": lambda x: kravchuk_transform(x, x[0]),
    "matrix": lambda x: kravchuk_matrix(3, x),
    "moments": lambda x: kravchuk_moments(x, x[0]),
    "few moments": lambda x: kravchuk_moments(x, x[0], levels=2),
    "inverse moments": lambda x: inverse_kravchuk_moments(x, x[0], shape=40),
    "spin_rotate": lambda x: spin_rotate(x, x[0], x[1], x[2]),
    "wigner_D": lambda x: wigner_D(1.5, x[0], x[1], x[2]),
    "shear_times": lambda x: shear_times(x)[0],
}


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
class TestEveryFunction:
    @pytest.mark.parametrize("dtype", [torch.float32, torch.bfloat16])
    def test_autocast(self, function, dtype):
        with torch.autocast("cpu", dtype=torch.bfloat16):
            assert_close(function(torch.tensor(X, dtype=dtype)), function(X), 2e-6)

    def test_vmap(self, function):
        batch = np.array([X, X[::-1]])
        assert_close(torch.vmap(function)(torch.tensor(batch)), [function(x) for x in batch])

    def test_jacrev(self, function):
        expected = slope(lambda scale: function(scale * X).real, 1.0)
        jacobian = torch.func.jacrev(lambda x: function(x).real)(torch.tensor(X))
        assert np.abs(expected).max() > 0.1
        assert_close(jacobian.numpy() @ X, expected, 1e-9)

    @pytest.mark.usefixtures("_each_path")
    def test_the_result_may_change_in_place(self, function):
        x = torch.tensor(X, requires_grad=True)
        y = function(x)
        y *= 2
        y.real.sum().backward()
        expected = slope(lambda scale: 2 * function(scale * X).real.sum(), 1.0)
        assert abs(expected) > 0.01
        assert_close(x.grad.numpy() @ X, expected, 1e-8)

    @pytest.mark.usefixtures("_each_path")
    @pytest.mark.parametrize("strategy", ["reverse-mode", "forward-mode"])
    def test_vectorized_jacobian(self, function, strategy):
        expected = slope(lambda scale: function(scale * X).real, 1.0)
        options = {"vectorize": True, "strategy": strategy}
        jacobian = functional.jacobian(lambda x: function(x).real, torch.tensor(X), **options)
        assert_close(jacobian.numpy() @ X, expected, 1e-9)

    @pytest.mark.usefixtures("_each_path")
    def test_a_vectorized_jacobian_has_derivatives(self, function):
        def total(x):
            return function(x).real.sum()

        step, x = 1e-4, torch.tensor(X, requires_grad=True)
        expected = (total((1 + step) * X) - 2 * total(X) + total((1 - step) * X)) / step**2
        assert abs(expected) > 0.01
        jacobian = functional.jacobian(total, x, vectorize=True, create_graph=True)
        [second] = torch.autograd.grad(jacobian @ torch.tensor(X), x)
        assert_close(second.numpy() @ X, expected, 1e-4)
        assert_close(X @ functional.hessian(total, x, vectorize=True).numpy() @ X, expected, 1e-4)

    def test_series_and_masks(self, function):
        assert_close(function(pd.Series(X)), function(X), 0)
        with pytest.raises(ValueError, match="has a mask"):
            function(np.ma.masked_equal(X, X[0]))


def test_a_long_signal_changes_in_place_and_has_a_vectorized_jacobian():
    N = 10_006
    image = image_of_edge(N, 0.5)
    peak = slice(top := np.argmax(abs(image)), top + 3)
    v = torch.tensor(np.eye(1, N + 1)[0], requires_grad=True)
    y = kravchuk_transform(v, 0.5)
    y *= 2
    y[0].real.backward()
    assert_close(v.grad, 2 * image.real)  # K is symmetric
    order = torch.tensor(0.5, dtype=torch.float64)
    jacobian = functional.jacobian(
        lambda a: kravchuk_transform(v, a)[peak].real, order, vectorize=True
    )
    assert_close(jacobian, (1j * sparse_generator(N) @ image)[peak].real, 1e-7)
