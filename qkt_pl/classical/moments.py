"""Krawtchouk moments. Their matrix Y is a rotation about y, after a sign on every odd point."""

import math
import operator
from collections.abc import Sequence

import numpy as np

from .. import _checks
from .._checks.moments import integer_of_each, probabilities
from .._tensors import Tensor, arctan, convert, dtype_name, join, library, move_axes, pad
from .._tensors.boundary import array_function
from .._tensors.operands import aligned, working_dtype
from .._tensors.torch_autocast import matmul
from .fast import costs, low_moments, matrices
from .transform import check_length, reflect

Integers = int | Sequence[int]


@array_function
def kravchuk_moments(
    x: Tensor, p: Tensor = 0.5, axes: Integers | None = None, levels: Integers | None = None
) -> Tensor:
    r"""Return the Krawtchouk moments of a signal, an image or a volume.

    Along each axis they are :math:`Q_n = \sum_k Y_{nk} x_k`, where row n of Y is
    :math:`(-1)^n` times that of ``kravchuk_functions(N, p)``. The low moments describe the region
    around the point pN. Y is symmetric and its own inverse.

    The result is differentiable in ``x`` and ``p`` under autograd, torch and JAX. It is real if
    ``x`` is, and has the precision of ``x``, or that of ``p`` if ``x`` holds integers.

    Args:
        x: the samples, of any shape.
        p: between 0 and 1. One value, or one for each of ``axes``.
        axes: the axes to transform. None means all, so name them if ``x`` has batch or colour axes.
        levels: how many of the lowest moments to return. One count, or one for each of ``axes``.
            None means all.

    Example:
        >>> kravchuk_moments([1, 0, 0], p=0.3).round(3)
        array([0.7  , 0.648, 0.3  ])
        >>> kravchuk_moments(np.ones((20, 30, 3)), p=[0.2, 0.6], axes=(0, 1), levels=4).shape
        (4, 4, 3)
    """
    x = _checks.array("x", x)
    axes = _chosen(axes, x)
    points = _checks.sampled_axes("x", x, axes)
    levels = points if levels is None else integer_of_each("levels", levels, len(axes))
    if any(map(operator.gt, levels, points)):
        raise ValueError(
            f"levels must not exceed the {points} points along the axes, got {levels}. "
            "Ask for fewer, or leave short axes such as colour out of axes."
        )
    return _apply("x", x, p, axes, levels)


@array_function
def inverse_kravchuk_moments(
    moments: Tensor, p: Tensor = 0.5, axes: Integers | None = None, shape: Integers | None = None
) -> Tensor:
    """Return the samples that have these moments, and none of a higher level.

    It is differentiable like ``kravchuk_moments``.

    Args:
        moments: all moments, or the lowest along each axis.
        p: as in ``kravchuk_moments``.
        axes: as in ``kravchuk_moments``.
        shape: the points along each of ``axes``, or the whole shape of the result. None means as
            many points as moments, so pass it if they were truncated.

    Example:
        >>> moments = kravchuk_moments([3, 1, 4, 1, 5], p=0.3)
        >>> inverse_kravchuk_moments(moments, p=0.3).round(9)
        array([3., 1., 4., 1., 5.])
        >>> inverse_kravchuk_moments(moments[:2], p=0.3, shape=5).round(1)
        array([1.3, 2.9, 3.3, 2.2, 0.9])
    """
    moments = _checks.array("moments", moments)
    axes = _chosen(axes, moments)
    levels = _checks.sampled_axes("moments", moments, axes)
    points = levels if shape is None else _points(shape, axes, tuple(moments.shape))
    if any(map(operator.gt, levels, points)):
        raise ValueError(
            f"shape must have at least the {levels} levels of moments along the axes, got {points}."
            " Pass the shape of the original samples."
        )
    return _apply("moments", moments, p, axes, points)


def polar_angle(p: Tensor) -> Tensor:
    """Return the beta with p = sin^2(beta/2), accurately near 0 and near 1."""
    sqrt = library(p).sqrt
    return 4 * arctan(sqrt(p) / (1 + sqrt(1 - p)))


def _chosen(axes: Integers | None, x: Tensor) -> tuple[int, ...]:
    every = tuple(range(-x.ndim, 0))
    return every if axes is None else _checks.distinct_axes("axes", axes, x.shape)


def _points(shape: Integers, axes: tuple[int, ...], given: tuple[int, ...]) -> tuple[int, ...]:
    """Return the points along each of the axes."""
    has_other_axes = len(axes) < len(given)
    is_whole_shape = has_other_axes and np.ndim(shape) > 0 and np.size(shape) == len(given)
    if not is_whole_shape:
        return integer_of_each("shape", shape, len(axes))
    whole = integer_of_each("shape", shape, len(given), minimum=min(1, *given))
    if any(whole[axis] != given[axis] for axis in range(-len(given), 0) if axis not in axes):
        raise ValueError(
            f"shape={whole} differs from the moments' shape {given} outside the axes. "
            "Pass just the points along each of the axes."
        )
    return tuple(whole[axis] for axis in axes)


def _apply(
    name: str, x: Tensor, p: Tensor, axes: tuple[int, ...], lengths: tuple[int, ...]
) -> Tensor:
    p, shape = probabilities(p, len(axes)), list(x.shape)
    dtype = working_dtype(x, p)
    _checks.fits(name, shape, dtype, copies=1)
    for axis, length in zip(axes, lengths, strict=True):
        shape[axis] = length
        if length == x.shape[axis]:
            check_length(length)
    _checks.fits("the result", shape, dtype)
    x, p = aligned(_checks.finite(name, x), p)
    beta = polar_angle(p)
    # Axes that shrink go first and those that grow last, so that the array stays small.
    turns = sorted(range(len(axes)), key=lambda i: lengths[i] / x.shape[axes[i]])
    if _prefers_matrices(x, axes, shape):
        return _by_matrices(x, beta, [(i, axes[i], lengths[i]) for i in turns])
    for i in turns:
        weight = (p[i], beta[i]) if p.ndim else (p, beta)
        x = move_axes(_along_last(move_axes(x, axes[i], -1), *weight, lengths[i]), -1, axes[i])
    return x


def _prefers_matrices(x: Tensor, axes: tuple[int, ...], result: list[int]) -> bool:
    samples = max(math.prod(x.shape), math.prod(result))
    points = tuple([max(x.shape[axis], result[axis]) for axis in axes])
    if not costs.prefer_matrices(points, samples):
        return False
    levels = [min(x.shape[axis], result[axis]) for axis in axes]
    return not any(
        low_moments.pays(size - 1, count, range(size), samples // size)
        for count, size in zip(levels, points, strict=True)
    )


def _by_matrices(x: Tensor, beta: Tensor, turns: list[tuple[int, int, int]]) -> Tensor:
    """Apply blocks of Y. A turn holds the index of an axis's p, the axis and its new length."""
    built, blocks = {}, {}
    for i, axis, length in turns:
        points = max(length, x.shape[axis])
        if (key := (points, i if beta.ndim else None)) not in built:
            built[key] = matrices.reflection(points - 1, beta[i] if beta.ndim else beta, like=x)
        blocks[axis] = matrices.Factors(built[key][:length, : x.shape[axis]])
    return matrices.apply(x, blocks)


def _along_last(x: Tensor, p: Tensor, beta: Tensor, length: int) -> Tensor:
    """Apply the block of Y that has ``length`` rows, and a column for each sample."""
    if length == x.shape[-1]:
        return reflect(x, beta)
    levels, points = sorted((length, x.shape[-1]))
    support = low_moments.support(points - 1, p, levels)
    if low_moments.pays(points - 1, levels, support, math.prod(x.shape[:-1])):
        rows = convert(low_moments.rows(points - 1, p, levels, support), dtype_name(x), like=x)
        if length == levels:
            return matmul(x[..., support.start : support.stop], rows.T)
        before = pad(x[..., :0], support.start)
        return pad(join(before, matmul(x, rows)), points)
    check_length(points)
    _checks.fits("the transform behind these moments", (*x.shape[:-1], points), dtype_name(x))
    return reflect(pad(x, points), beta)[..., :length]
