"""Batches of one order, at sizes where their matrices are built."""

import functools

import jax
import numpy as np
import pennylane as qp
import pytest
import scipy.linalg
import torch
from torch.autograd import forward_ad

import qkt_pl as qk
from qkt_pl.classical.fast import matrices
from tests.reference import K, assert_close, generator, spin

# Together they take each kind of product, and leave NumPy a last part that is not full.
CASES = [
    ((90, 28, 28), (-2, -1)),
    ((30, 27, 45), (2, 1)),
    ((2, 3, 130, 65), (2, 3)),
    ((500, 16, 9), (1, 2)),
    ((40, 3, 60), (1, 2)),
    ((12, 33, 31, 3), (1, 2)),
    ((2, 26, 27, 25), (1, 2, 3)),
    ((30, 5, 41), (0, 2)),
    ((400, 131), (1,)),
    ((63, 300), (0,)),
]
each_case = pytest.mark.parametrize(("shape", "axes"), CASES, ids=str)
each_kind = pytest.mark.parametrize("kind", [np.real, np.asarray], ids=["real", "complex"])


@pytest.fixture(autouse=True)
def _matrices_are_built(monkeypatch):
    calls, apply = [], matrices.apply
    monkeypatch.setattr(matrices, "apply", lambda *args: calls.append(1) or apply(*args))
    yield
    assert calls


def samples(shape, seed=0):
    return np.random.default_rng(seed).normal(size=(*shape, 2)) @ [1, 1j]


def along(x, axes, matrix_of):
    for axis in axes:
        x = np.moveaxis(np.tensordot(matrix_of(x.shape[axis] - 1), x, (1, axis)), 0, axis)
    return x


def derived(y, axes):
    """Return the derivative of y = K x in the order."""
    return sum(along(y, [axis], lambda N: 1j * generator(N)) for axis in axes)


def rotation(N, alpha, beta, gamma):
    m = N / 2 - np.arange(N + 1)
    Jy = 1j * (spin(N) * m - m[:, None] * spin(N))
    return (
        np.exp(-1j * alpha * m)[:, None]
        * scipy.linalg.expm(-1j * beta * Jy)
        / np.exp(1j * gamma * m)
    )


def Y(N, p):
    return (rotation(N, 0, 2 * np.arcsin(p**0.5), 0) * (-1) ** np.arange(N + 1)).real


@each_case
@each_kind
@pytest.mark.parametrize("tensor", [np.asarray, torch.tensor], ids=["numpy", "torch"])
def test_values(shape, axes, kind, tensor):
    x = kind(samples(shape))
    ps = [0.3, 0.8, 0.55][: len(axes)]
    moments = x
    for axis, p in zip(axes, ps, strict=True):
        moments = along(moments, [axis], functools.partial(Y, p=p))
    for found, expected in [
        (qk.kravchuk_transform(tensor(x), -6.3, axes), along(x, axes, lambda N: K(N, -6.3))),
        (qk.kravchuk_moments(tensor(x), ps, axes), moments),
        (qk.inverse_kravchuk_moments(tensor(moments), ps, axes), x),
        (
            qk.spin_rotate(tensor(x), 0.2, 4.1, -0.7, axes[0]),
            along(x, axes[:1], lambda N: rotation(N, 0.2, 4.1, -0.7)),
        ),
    ]:
        assert np.asarray(found).dtype == expected.dtype
        assert np.asarray(found).flags.c_contiguous
        assert_close(found, expected, 1e-11)


def test_truncated_moments():
    x, rows, columns = samples((70, 28, 35)).real, Y(27, 0.3)[:10], Y(34, 0.3)[:20]
    low = qk.kravchuk_moments(x, 0.3, (1, 2), levels=(10, 20))
    assert_close(low, rows @ x @ columns.T)
    assert_close(qk.inverse_kravchuk_moments(low, 0.3, (1, 2), x.shape), rows.T @ low @ columns)


def overlap(y, weights):
    return qp.math.real(qp.math.sum(y * qp.math.convert_like(weights, y)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "axes", "factor"), [(*CASES[1], 1), (*CASES[5], 1 + 2j)], ids=str
)
def test_derivatives(framework, shape, axes, factor):
    x, weights = samples(shape).real, samples(shape, 1) / 1000

    def loss(order, x):
        return overlap(qk.kravchuk_transform(x * factor, order, axes), weights)

    slope = derived(along(x * factor, axes, lambda N: K(N, 0.37)), axes)
    in_order, in_signal = framework.gradient(loss, 0.37, x)
    assert_close(in_order, overlap(slope, weights), framework.tolerance)
    back = along(weights * factor, axes, lambda N: K(N, 0.37)).real
    assert_close(1000 * in_signal, 1000 * back, framework.tolerance)
    second = framework.call(framework.derivative(framework.derivative(loss)), 0.37, x)
    assert_close(second, overlap(derived(slope, axes), weights), 100 * framework.tolerance)


@each_case
@each_kind
def test_both_modes_of_torch_on_each_layout(shape, axes, kind):
    x, weights = kind(samples(shape)), samples(shape, 1) / 1000
    signal, order = torch.tensor(x), torch.tensor(0.37, dtype=torch.float64)
    slope = derived(along(x, axes, lambda N: K(N, 0.37)), axes)
    first = torch.func.grad_and_value(
        lambda a: overlap(qk.kravchuk_transform(signal, a, axes), weights)
    )
    (gradient, _), (second, tangent) = torch.func.jvp(first, (order,), (torch.ones_like(order),))
    assert_close([gradient, tangent], [overlap(slope, weights)] * 2, 1e-9)
    assert_close(second, overlap(derived(slope, axes), weights), 1e-7)

    inputs = order.requires_grad_(), signal.requires_grad_()
    loss = overlap(qk.kravchuk_transform(signal, order, axes), weights)
    in_order, in_signal = torch.autograd.grad(loss, inputs, create_graph=True)
    twice, mixed = torch.autograd.grad(in_order, inputs)
    back = along(weights, axes, lambda N: K(N, 0.37))
    assert_close(in_order, overlap(slope, weights), 1e-9)
    assert_close(twice, overlap(derived(slope, axes), weights), 1e-7)
    assert_close(in_signal, kind(back.conj()))
    assert_close(mixed, kind(derived(back, axes).conj()))

    with forward_ad.dual_level():
        y = qk.kravchuk_transform(signal, forward_ad.make_dual(order, torch.ones_like(order)), axes)
        assert_close(forward_ad.unpack_dual(y).tangent, slope, 1e-9)


@pytest.mark.parametrize("in_dims", [(0, None), (None, 0), (0, 0)])
def test_a_gradient_for_each_member_of_a_vmap(in_dims):
    x, orders, weights = samples((2, 3, 64, 50)), np.array([0.37, -1.2]), samples((3, 64, 50), 1)
    x, orders = (
        each if axis == 0 else np.array([each[0]] * 2)
        for each, axis in zip((x, orders), in_dims, strict=True)
    )
    gradient = torch.func.grad(
        lambda x, a: overlap(qk.kravchuk_transform(x, a, (1, 2)), weights), 1
    )
    given = (
        torch.tensor(each if axis == 0 else each[0])
        for each, axis in zip((x, orders), in_dims, strict=True)
    )
    expected = [
        overlap(derived(K(63, a) @ images @ K(49, a), (1, 2)), weights)
        for images, a in zip(x, orders, strict=True)
    ]
    assert_close(torch.vmap(gradient, in_dims)(*given), expected, 1e-8)


@each_kind
@pytest.mark.parametrize(
    ("function", "matrix"), [(qk.kravchuk_transform, K), (qk.kravchuk_moments, Y)]
)
@pytest.mark.parametrize("mode", ["eager", "compiled", "autocast"])
@pytest.mark.filterwarnings("ignore")  # the compiler reports each break of its graph
def test_a_layer_whose_input_and_result_change_in_place(function, matrix, kind, mode):
    def expected(a):
        return 2 * matrix(63, a) @ x @ matrix(49, a).T

    def layer(images, a):
        y = function(images, a, (1, 2))
        images += 1
        y *= 2
        return y

    x, weights = kind(samples((3, 64, 50)).astype("complex64")), samples((3, 64, 50), 1) / 1000
    a = torch.tensor(0.375, requires_grad=True)
    run = torch.compile(layer, backend="eager") if mode == "compiled" else layer
    with torch.autocast("cpu", dtype=torch.bfloat16, enabled=mode == "autocast"):
        y = run(torch.tensor(x), a)
        overlap(y, weights).backward()
    assert_close(y, expected(0.375), 2e-5)
    slope = overlap(expected(0.375 + 1e-6) - expected(0.375 - 1e-6), weights) / 2e-6
    assert abs(slope) > 0.1
    assert_close(a.grad, slope, 1e-4)


@pytest.mark.parametrize("tensor", [np.asarray, torch.tensor, jax.numpy.asarray])
@pytest.mark.filterwarnings("error")
def test_a_sum_that_overflows_is_not_taken_for_infinity(tensor):
    x = np.full((8, 64, 64), 1e305)
    assert_close(qk.kravchuk_transform(tensor(x), 2) / 1e305, x / 1e305)
    x[5, 6, 7] = np.nan
    with pytest.raises(ValueError, match="x must be finite"):
        qk.kravchuk_transform(tensor(x), 2)
