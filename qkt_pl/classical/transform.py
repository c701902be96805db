"""The classical fractional Kravchuk transform, and the choice of how to compute it."""

import math
from collections.abc import Sequence

import numpy as np
import pennylane as qp

from .. import _checks
from .._checks.axes import distinct_axes
from .._compat.torch_compile import uncompiled
from .._tensors import Tensor, convert, double, dtype_name, move_axes, nearest_multiple, plain
from .fast import dense, kernel, matrix_free

MAX_MATRIX_N = 2**12


@uncompiled
def kravchuk_transform(x: Tensor, order: Tensor = 1, axis: int | Sequence[int] = -1) -> Tensor:
    r"""Apply :math:`K(a) = \sum_n e^{-i n a \pi/2} |\phi_n\rangle\langle\phi_n|` along axes.

    The result is differentiable in ``x`` and ``order`` under autograd, torch and JAX. It is complex
    and has the precision of ``x``, or that of ``order`` if ``x`` holds integers. Time grows as
    N log N, and N may be up to 2^26.

    Args:
        x: real or complex samples, N + 1 of them along ``axis``.
        order: the real order a. An array broadcasts against the other axes of ``x``.
        axis: the axis to transform, or a tuple of axes that all get the same order.

    Example:
        >>> (abs(kravchuk_transform([1, 0, 0, 0, 0])) ** 2 * 16).round(6)
        array([1., 4., 6., 4., 1.])
    """
    x, order = _checks.signal("x", x), _checks.real("order", order)
    axes = distinct_axes("axis", axis, x.shape)
    _check_length(max(x.shape[axis] for axis in axes))
    ends = range(-len(axes), 0)
    _batch_shape([x.shape[other] for other in range(-x.ndim, 0) if other not in axes], order)
    if len(axes) > 1 and qp.math.ndim(order):
        order = qp.math.reshape(order, (*order.shape, *[1] * (len(axes) - 1)))
    x = move_axes(x, axes, ends)
    for _ in axes:  # each comes last in its turn, and in the end all are back in place
        x = transform(move_axes(x, ends[0], -1), order)
    return move_axes(x, ends, axes)


@uncompiled
def kravchuk_matrix(N: int, order: Tensor = 1) -> Tensor:
    r"""Return :math:`K(a) = e^{-itN/2} e^{itS}`, where :math:`t = a\pi/2`.

    The matrix is symmetric and unitary. It has the framework and precision of ``order``, and is
    differentiable in it.

    Args:
        N: the last grid point, at most 4096.
        order: the real order a. An array gives a stack of matrices.

    Example:
        >>> kravchuk_matrix(1).round(3)
        array([[0.5-0.5j, 0.5+0.5j],
               [0.5+0.5j, 0.5-0.5j]])
    """
    N, order = _checks.integer("N", N, minimum=0), _checks.real("order", order)
    _checks.size_limit(
        "N",
        N,
        MAX_MATRIX_N,
        what="a dense Kravchuk matrix",
        size=16 * (N + 1) ** 2,
        remedy="Use kravchuk_transform, which needs no matrix.",
    )
    return transform(np.eye(N + 1, dtype=np.int8), qp.math.expand_dims(order, -1))


@uncompiled
def transform(x: Tensor, order: Tensor) -> Tensor:
    """Apply K(order) along the last axis, without checking the values."""
    _check_length(x.shape[-1])
    batch = _batch_shape(x.shape[:-1], order)
    is_complex = dtype_name(x).startswith("complex")
    exact = not dtype_name(x).startswith(("float", "complex"))
    single = dtype_name(order if exact else x) in ("float32", "complex64")
    real_dtype, complex_dtype = ("float32", "complex64") if single else ("float64", "complex128")

    like = x if qp.math.get_interface(x) in ("torch", "jax") else order
    interface, x, order = qp.math.get_interface(x, order), plain(x), double(order)
    order = convert(order - nearest_multiple(order, 4), "float64", like)
    x = qp.math.reshape(x, (1,) * (len(batch) + 1 - x.ndim) + tuple(x.shape))
    if _prefers_dense(x.shape[-1] - 1, math.prod(batch), math.prod(order.shape), like):
        y = dense.transform(convert(x, complex_dtype if is_complex else real_dtype, like), order)
    else:
        y = matrix_free.transform(convert(x, complex_dtype, like), order)
    if interface == "autograd" and type(y) is np.ndarray:
        return qp.numpy.tensor(y, requires_grad=any(map(qp.math.requires_grad, (x, order))))
    return y


def _batch_shape(others: Sequence[int], order: Tensor) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(tuple(others), qp.math.shape(order))
    except ValueError:
        raise ValueError(
            f"order has shape {tuple(order.shape)}, which does not broadcast against the other "
            f"axes of x, {tuple(others)}. Pass one order, or one for each signal."
        ) from None


def _check_length(length: int) -> None:
    _checks.size_limit(
        "N",
        length - 1,
        kernel.MAX_N,
        what="the transform of a signal",
        size=160 * length,
        remedy="Shorten the signal, or use fewer wires.",
    )


def _prefers_dense(N: int, signals: int, orders: int, like: Tensor) -> bool:
    """Pick the path by the crossovers that ``python -m benchmarks.speed release`` measures.

    Dense blocks serve all signals in one product, and stay on the device. The matrix-free path runs
    on the host, and only signals of one order share its work.
    """
    if N > 2**13 or (N > 2**12 and signals < 8):
        return False
    if N >= 6000:
        return signals < 8 * orders or not _on_host(like)
    may_hide_a_batch = qp.math.get_interface(like) in ("torch", "jax")  # under vmap
    return N < 4000 or signals > 8 or orders > 1 or may_hide_a_batch


def _on_host(tensor: Tensor) -> bool:
    interface = qp.math.get_interface(tensor)
    if interface == "jax":
        import jax

        return jax.default_backend() == "cpu" and not qp.compiler.active()
    return interface != "torch" or tensor.is_cpu
