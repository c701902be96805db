"""The classical fractional Kravchuk transform, and the choice of how to compute it."""

import math
from collections.abc import Sequence

import numpy as np

from .. import _checks
from .._tensors import (
    COMPLEX,
    Tensor,
    broadcast,
    column,
    convert,
    dtype_name,
    interface_of,
    is_compiling,
    leader,
    library,
    move_axes,
    phase_factor,
    reduced,
    shape_of,
)
from .._tensors.boundary import array_function, by_rows
from .._tensors.operands import aligned, scaled, working_dtype
from .._tensors.torch_compile import uncompiled
from .._tensors.tracing import is_trainable, truth
from .fast import costs, dense, kernel, matrices, matrix_free
from .functions import powers_of_i

MAX_MATRIX_N = 2**12


@array_function
def kravchuk_transform(x: Tensor, order: Tensor = 1, axis: int | Sequence[int] = -1) -> Tensor:
    r"""Return the Kravchuk transform of an array, at any real order a.

    .. math:: K(a) = \sum_{n=0}^N e^{-i n a \pi/2} |\phi_n\rangle\langle\phi_n|

    Here :math:`\phi_n` is row n of ``kravchuk_functions``. Order 0 does nothing, order 2 reverses
    the samples, and order -a undoes order a.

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
    given, order = _checks.array("x", x), _checks.unread("order", order)
    axes = _checks.distinct_axes("axis", axis, given.shape)
    lengths, ends = _checks.sampled_axes("x", given, axes), range(-len(axes), 0)
    check_length(max(lengths))
    x = move_axes(given, axes, ends)
    batch = _batch_shape(x.shape[: -len(axes)], order)
    _checks.fits("the result", (*batch, *lengths), COMPLEX[working_dtype(x, order)])
    _checks.finite("x", given)
    order = _checks.real("order", order)
    if not shape_of(order) and costs.prefer_matrices(lengths, math.prod(given.shape)):
        return _marked(_by_matrices(*_operands(given, order), axes), given, order)
    if len(axes) > 1 and shape_of(order):
        order = order.reshape((*order.shape, *[1] * (len(axes) - 1)))
    for _ in axes:  # each comes last in its turn, and in the end all are back in place
        x = _transform(move_axes(x, ends[0], -1), order)
    return move_axes(x, ends, axes)


@array_function
def kravchuk_matrix(N: int, order: Tensor = 1) -> Tensor:
    """Return the matrix K(a) of ``kravchuk_transform``, with N + 1 rows and columns.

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
    N, order = _checks.integer("N", N, minimum=0), _checks.unread("order", order)
    _checks.size_limit(
        "N",
        N,
        MAX_MATRIX_N,
        what="a dense Kravchuk matrix",
        size=16 * (N + 1) ** 2,
        remedy="Use kravchuk_transform, which needs no matrix.",
    )
    dtype = "complex64" if dtype_name(order) == "float32" else "complex128"
    _checks.fits("the result", (*shape_of(order), N + 1, N + 1), dtype)
    order = _checks.real("order", order)
    identity = np.eye(N + 1, dtype=np.int8)
    return by_rows(_transform(identity, order[..., None] if shape_of(order) else order))


def _transform(x: Tensor, order: Tensor) -> Tensor:
    """Apply K(order) along the last axis, without checking the values."""
    operands = _operands(x, order)
    y = (dense if _prefers_dense(*operands) else matrix_free).transform(*operands)
    return _marked(y, x, order)


transform = uncompiled(_transform)  # for the circuits


def _by_matrices(x: Tensor, order: Tensor, axes: tuple[int, ...]) -> Tensor:
    if interface_of(order) != "torch":
        return matrices.transform(x, order, axes)
    from .fast import _torch_matrices

    return _torch_matrices.transform(x, order, axes)


def _operands(x: Tensor, order: Tensor) -> tuple[Tensor, Tensor]:
    x, order = aligned(x, order)
    return x, reduced(order, 4)


def _marked(y: Tensor, x: Tensor, order: Tensor) -> Tensor:
    """Return a NumPy result as a tensor of PennyLane's, if one of the arguments was."""
    if type(y) is np.ndarray and interface_of(like := leader(x, order)) == "autograd":
        return library(like).array(y, requires_grad=is_trainable(x) or is_trainable(order))
    return y


def reflect(x: Tensor, beta: Tensor) -> Tensor:
    """Apply the real matrix exp(-i beta Jy) diag((-1)^k) along the last axis, for aligned operands.

    It is D exp(-i beta S) D with D = diag(i^k), and exp(-i beta S) is a phase times a K.
    """
    if _prefers_dense(x, beta, stays_real=True):
        return dense.reflect(x, beta)
    N = x.shape[-1] - 1
    y = transform(scaled(x, powers_of_i(N)), beta * (-2 / np.pi))
    y = scaled(y, scaled(phase_factor(column(beta) * (-N / 2)), powers_of_i(N)))
    return y if dtype_name(x).startswith("complex") else library(y).real(y)


def multiply_levels(x: Tensor, factors: Tensor) -> Tensor:
    """Multiply the part of x along phi_n by ``factors[..., n]``. The other axes broadcast."""
    x, one = convert(x, working_dtype(x), leader(x, factors)), np.float64(1)
    if _prefers_dense(x, one):
        return dense.multiply(x, factors)
    # With D = diag(i^k), the eigenbasis is D K(1) D* up to a phase that cancels.
    D = powers_of_i(x.shape[-1] - 1)
    return scaled(transform(scaled(transform(scaled(x, D.conj()), one), factors), -one), D)


def _batch_shape(others: Sequence[int], order: Tensor) -> tuple[int, ...]:
    if not shape_of(order):
        return tuple(others)
    try:
        return broadcast(tuple(others), shape_of(order))
    except ValueError:
        raise ValueError(
            f"order has shape {tuple(order.shape)}, which does not broadcast against the other "
            f"axes of x, {tuple(others)}. Pass one order, or one for each signal."
        ) from None


def check_length(length: int) -> None:
    """Refuse a signal too long to transform."""
    _checks.size_limit(
        "N",
        length - 1,
        kernel.MAX_N,
        what="the transform of a signal",
        size=160 * length,
        remedy="Shorten the signal, or use fewer wires.",
    )


def _prefers_dense(x: Tensor, order: Tensor, stays_real: bool = False) -> bool:
    """Pick the path.

    Dense blocks serve all signals in one product, and stay on the device. The matrix-free path runs
    on the host, and only signals of one order share its work.
    """
    if costs.prefers_dense(x.shape, order.shape, dtype_name(x).startswith("float"), stays_real):
        return True
    N = x.shape[-1] - 1
    check_length(N + 1)
    if N > costs.MAX_DENSE_N:
        return False
    if not _on_host(x):
        return N <= MAX_MATRIX_N or math.prod(broadcast(x.shape[:-1], order.shape)) >= 8
    return N <= MAX_MATRIX_N and (_may_hide_a_batch(x) or _may_hide_a_batch(order))


def _may_hide_a_batch(tensor: Tensor) -> bool:
    """Whether a tensor is traced, as under ``vmap``."""
    return interface_of(tensor) in ("torch", "jax") and truth(tensor.sum() == 0) is None


def _on_host(tensor: Tensor) -> bool:
    interface = interface_of(tensor)
    if interface == "jax":
        import jax

        return jax.default_backend() == "cpu" and not is_compiling()
    return interface != "torch" or tensor.is_cpu
