from fractions import Fraction

import jax
import numpy as np
import pennylane as qp
import pytest
import scipy.stats
import torch
from sklearn.datasets import load_sample_image

from qkt_pl import inverse_kravchuk_moments, kravchuk_functions, kravchuk_moments
from qkt_pl.classical.fast import costs
from tests.reference import assert_close, random_state
from tests.spin_reference import each_framework, exact_rows, slopes

WEIGHTS = ["1/2", "3/10", "9/10", "1/1000000", "999999/1000000"]


def Y(N, p):
    return (-1) ** np.arange(N + 1)[:, None] * kravchuk_functions(N, p)


@pytest.fixture(params=["recurrence", "transform"])
def _both_ways(request, monkeypatch):
    """A short axis would never take the recurrence for its low moments."""
    monkeypatch.setattr(
        costs, "recurrence", lambda *_: 0 if request.param == "recurrence" else 1e99
    )


@pytest.mark.usefixtures("_each_path")
@pytest.mark.parametrize("N", [0, 1, 6, 7, 8, 9])
@pytest.mark.parametrize("part", [np.real, np.asarray])
def test_all_moments_on_each_path(N, part):
    x = part(random_state(N + 1, batch=(3,)))
    moments = kravchuk_moments(x, 0.3, -1)
    assert moments.dtype == x.dtype
    assert_close(moments, x @ exact_rows(N, "3/10", N + 1).T, 1e-12)


def test_three_points():
    c = np.sqrt(0.42)
    expected = [[0.7, c, 0.3], [c, -0.4, -c], [0.3, -c, 0.7]]
    assert_close(kravchuk_moments(np.eye(3), 0.3, axes=0), expected, 1e-15)


@pytest.mark.parametrize("p", WEIGHTS)
@pytest.mark.parametrize(("N", "levels"), [(0, 1), (1, 2), (12, 13), (25, 4), (63, 8)])
@pytest.mark.usefixtures("_both_ways")
def test_equals_the_definition(N, levels, p):
    weight, rows = float(Fraction(p)), exact_rows(N, p, levels)
    assert_close(kravchuk_moments(np.eye(N + 1), weight, 0, levels), rows, 1e-12)
    assert_close(inverse_kravchuk_moments(np.eye(levels), weight, 0, N + 1), rows.T, 1e-12)


@pytest.mark.parametrize("p", [1e-300, 1e-9, 0.004, 0.2, 0.5, 0.51, 0.97, 1 - 1e-12])
@pytest.mark.usefixtures("_both_ways")
def test_low_moments_of_a_long_axis(p):
    x, rows = random_state(601, batch=(2,)), Y(600, p)[:60]
    assert_close(kravchuk_moments(x, p, -1, 60), x @ rows.T, 1e-12)
    assert_close(inverse_kravchuk_moments(x[:, :60], p, -1, 601), x[:, :60] @ rows, 1e-12)


def test_low_moments_of_millions_of_points():
    N, p = 4_000_000, 0.3
    k = np.arange(N + 1)
    row = inverse_kravchuk_moments([0, 1], p, shape=N + 1)
    near = slice(1_190_000, 1_210_000)
    expected = np.sqrt(scipy.stats.binom.pmf(k[near], N, p) / (N * p * (1 - p))) * (N * p - k[near])
    assert_close(row[near], expected, 1e-13)
    assert_close(kravchuk_moments(row, p, levels=5), [0, 1, 0, 0, 0], 1e-12)


@pytest.mark.usefixtures("_both_ways")
def test_axes_weights_and_levels_go_together():
    x = np.random.default_rng(0).normal(size=(5, 2, 33))
    moments = kravchuk_moments(x, [0.7, 0.2], axes=(-1, 0), levels=[3, 4])
    first, last = exact_rows(4, "1/5", 4), exact_rows(32, "7/10", 3)
    assert_close(moments, np.einsum("ai,ibk,ck->abc", first, x, last))
    expected = np.einsum("ai,abc,ck->ibk", first, moments, last)
    for shape in [(33, 5), x.shape]:
        assert_close(inverse_kravchuk_moments(moments, [0.7, 0.2], (-1, 0), shape), expected)


def test_a_colour_photograph_comes_back():
    photograph = load_sample_image("china.jpg")
    moments = kravchuk_moments(photograph, [0.3, 0.6], axes=(0, 1))
    assert (photograph.dtype, moments.dtype) == (np.uint8, np.float64)
    assert_close(moments[..., 1], Y(426, 0.3) @ photograph[..., 1] @ Y(639, 0.6), 1e-9)
    assert_close(inverse_kravchuk_moments(moments, [0.3, 0.6], (0, 1)), photograph, 1e-9)


@pytest.mark.parametrize("tensor", [np.array, torch.tensor])
@pytest.mark.parametrize("dtype", [bool, np.uint8])
@pytest.mark.usefixtures("_both_ways")
def test_masks_and_bytes(tensor, dtype):
    x = (np.arange(48).reshape(3, 16) * 17 % 5 * 60).astype(dtype)
    expected = exact_rows(2, "3/10", 2) @ x @ exact_rows(15, "3/10", 2).T
    assert_close(kravchuk_moments(tensor(x), 0.3, levels=2), expected)


@each_framework
@pytest.mark.usefixtures("_both_ways")
def test_gradient_in_the_weights_and_the_signal(framework):
    """One axis is short enough for the whole transform, and the other takes the recurrence."""
    x, target = random_state(16, batch=(3,)).real, random_state(16, 1, (3,)).real

    def value(x, p):
        y = inverse_kravchuk_moments(kravchuk_moments(x, p, levels=2), p, shape=x.shape)
        return qp.math.sum(y * qp.math.cast_like(qp.math.convert_like(target, y), y))

    def projected(x, p):
        left, right = Y(2, p[0])[:2], Y(15, p[1])[:2]
        return left.T @ left @ x @ right.T @ right

    p = np.array([0.4, 0.8])
    in_x, in_p = framework.gradient(value, x, p)
    assert_close(in_x, projected(target, p), framework.tolerance)
    assert_close(in_p, slopes(lambda p: np.sum(target * projected(x, p)), p), framework.tolerance)


@pytest.mark.parametrize("p", [0.003, 0.5, 0.8])
@pytest.mark.usefixtures("_both_ways")
def test_gradient_of_low_moments(p):
    x, target = random_state(401).real, random_state(12, 1).real
    expected = slopes(lambda p: target @ Y(400, p[0])[:12] @ x, np.array([p]), 1e-6)[0]
    actual = qp.grad(lambda p: target @ kravchuk_moments(x, p, levels=12))(qp.numpy.array(p))
    assert_close(actual, expected, 1e-8)


@pytest.mark.parametrize("levels", [2, 16])
@pytest.mark.usefixtures("_both_ways")
def test_derivatives_at_a_tiny_weight(levels):
    def first(p):
        return kravchuk_moments(np.eye(16)[0], p, levels=levels)[1]

    # Y[1, 0] is sqrt(15 p) (1 - p)^7.
    p = qp.numpy.array(1e-6)
    value, rate = np.sqrt(15e-6) * (1 - 1e-6) ** 7, 0.5e6 - 7 / (1 - 1e-6)
    assert qp.grad(first)(p) == pytest.approx(value * rate, rel=1e-10)
    curvature = value * (rate**2 - 0.5e12 - 7 / (1 - 1e-6) ** 2)
    assert qp.grad(qp.grad(first))(p) == pytest.approx(curvature, rel=1e-9)


@pytest.mark.parametrize("levels", [2, 16])
@pytest.mark.usefixtures("_both_ways")
def test_a_batch_of_weights_by_vmap(levels):
    x, weights = random_state(16), np.array([0.2, 0.9])
    expected = [Y(15, p)[:levels] @ x for p in weights]
    for vmap, tensor in [(torch.vmap, torch.tensor), (lambda f: jax.jit(jax.vmap(f)), np.array)]:
        moments = vmap(lambda p: kravchuk_moments(x, p, levels=levels))(tensor(weights))
        assert_close(moments, expected)


@pytest.mark.usefixtures("_both_ways")
@pytest.mark.parametrize("strategy", ["reverse-mode", "forward-mode"])
def test_vectorized_jacobian_of_low_moments_changed_in_place(strategy):
    def projected(x):
        return inverse_kravchuk_moments(
            kravchuk_moments(x, 0.3, levels=2).mul_(2), 0.3, shape=16
        ).mul_(2)

    x, rows = torch.tensor(random_state(16).real), exact_rows(15, "3/10", 2)
    jacobian = torch.autograd.functional.jacobian(projected, x, vectorize=True, strategy=strategy)
    assert_close(jacobian, 4 * rows.T @ rows)


IMAGE = np.ones((4, 6))


@pytest.mark.parametrize(
    ("function", "options", "error", "message"),
    [
        (kravchuk_moments, {"p": 0}, ValueError, "p must be above 0 and below 1, got 0"),
        (kravchuk_moments, {"p": [0.5, 1.0]}, ValueError, r"below 1, got \[0.5, 1.0\]"),
        (kravchuk_moments, {"p": [0.1, 0.2, 0.3]}, ValueError, "p must .* each of the 2 axes"),
        (kravchuk_moments, {"levels": [2]}, ValueError, "levels must .* each of the 2 axes"),
        (kravchuk_moments, {"levels": 5}, ValueError, r"levels must not exceed the \(4, 6\)"),
        (kravchuk_moments, {"levels": 0}, ValueError, "levels must be at least 1"),
        (kravchuk_moments, {"levels": [2, 1.5]}, TypeError, "each of levels must be an integer"),
        (kravchuk_moments, {"axes": (1, -1)}, ValueError, "axes repeats"),
        (kravchuk_moments, {"axes": 2}, ValueError, "axes must be below 2"),
        (inverse_kravchuk_moments, {"shape": (9, 5)}, ValueError, r"at least the \(4, 6\) levels"),
        (inverse_kravchuk_moments, {"shape": (9, 9, 9)}, ValueError, "shape must .* the 2 axes"),
        (inverse_kravchuk_moments, {"shape": (9, 9), "axes": 0}, ValueError, "outside the axes"),
    ],
)
def test_bad_input(function, options, error, message):
    with pytest.raises(error, match=message):
        function(IMAGE, **options)
