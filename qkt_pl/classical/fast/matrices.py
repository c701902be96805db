"""Many signals of one order, by building their matrix once, in any framework.

Each of our matrices is the real one of ``reflection`` between two diagonals. The signal is in
floating point, and in the framework of the result.
"""

import functools
import math
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from ..._cache import cached
from ..._tensors import (
    Tensor,
    convert,
    dtype_name,
    interface_of,
    library,
    move_axes,
    outer,
    phase_factor,
)
from ..._tensors.operands import scaled
from ..._tensors.real_products import times
from ..._tensors.torch_autocast import matmul
from ..._tensors.tracing import is_trainable
from ..functions import powers_of_i, projections
from . import costs, dense

Step = Callable[[Tensor], Tensor]

SAMPLES_AT_ONCE = 2**15  # in NumPy, so that all steps on them run in the processor's cache


class Factors(NamedTuple):
    """The matrix diag(after) real diag(before). Without diagonals it is just the real one."""

    real: Tensor
    before: Tensor = None
    after: Tensor = None

    def whole(self) -> Tensor:
        if self.before is None:
            return self.real
        return scaled(self.real, scaled(self.after[:, None], self.before))


def reflection(N: int, angle: Tensor, like: Tensor) -> Tensor:
    """Return the real matrix D exp(-i angle S) D, in the framework and precision of ``like``.

    cos(angle S) joins only points of equal parity, and sin(angle S) only the others. So one product
    gives both, and D = diag(i^k) leaves a sign on each entry.
    """
    dtype = dense.real_dtype(dtype_name(like))
    basis, signs = (convert(table, dtype, like) for table in _tables(N, dtype))
    angles = outer(angle, projections(N))
    xp = library(angles)
    spectrum = convert(xp.cos(angles) + xp.sin(angles), dtype, like)
    return matmul(basis * spectrum, basis) * signs


@cached
def _tables(N: int, dtype: str) -> list[np.ndarray]:
    """Return H and those signs, as a list like the tables of ``dense``."""
    sums = np.add.outer(np.arange(N + 1), np.arange(N + 1))
    return [dense.eigenbasis(N).astype(dtype), np.where(sums % 4 < 2, 1, -1).astype(dtype)]


def transform(x: Tensor, order: Tensor, axes: Collection[int]) -> Tensor:
    """Apply K(order) = exp(-i time N/2) D* reflection(-time) D* along each of the negative axes."""
    time, sizes = order * (np.pi / 2), {axis: x.shape[axis] for axis in sorted(axes, reverse=True)}
    of_size = {}
    for size in set(sizes.values()):
        diagonal = powers_of_i(size - 1).conj()
        of_size[size] = Factors(reflection(size - 1, -time, like=x), diagonal, diagonal)
    factors = {axis: of_size[size] for axis, size in sizes.items()}
    # One axis takes the phase of all, so that no derivative is owed to the other diagonals.
    phase, last = phase_factor(time * (-sum(size - 1 for size in sizes.values()) / 2)), max(axes)
    factors[last] = factors[last]._replace(after=scaled(factors[last].after, phase))
    return apply(x, factors)


def apply(x: Tensor, factors: dict[int, Factors]) -> Tensor:
    """Apply a matrix along each of these negative axes."""
    parts = [part for each in factors.values() for part in each if part is not None]
    in_numpy = all(type(part) is np.ndarray for part in (x, *parts))
    if interface_of(x) == "torch" and any(map(is_trainable, parts)):
        x = x.clone()  # the backward pass reads it, and the caller may change it in place
    steps = _steps(x, factors, in_numpy)

    def run(signals: Tensor) -> Tensor:
        for step in steps:
            signals = step(signals)
        return signals

    if not in_numpy or len(steps) == 1 or not x.size:
        return run(x)
    # A part smaller than its matrix would spend its time on reading that.
    samples = max(SAMPLES_AT_ONCE, *(each.real.size for each in factors.values()))
    return _in_parts(run, x, min(factors), samples)


def _in_parts(run: Step, x: np.ndarray, first_axis: int, samples: int) -> np.ndarray:
    """Run on about so many samples at a time, by splitting the axes ahead of the first."""
    items = x.reshape(-1, *x.shape[first_axis:])
    at_once = math.ceil(samples / items[0].size)
    y = first = run(items[:at_once])
    if at_once < len(items):
        y = np.empty((len(items), *first.shape[1:]), first.dtype)
        y[:at_once] = first
        for start in range(at_once, len(items), at_once):
            y[start : start + at_once] = run(items[start : start + at_once])
    return y.reshape(*x.shape[:first_axis], *first.shape[1:])


def _steps(x: Tensor, factors: dict[int, Factors], in_numpy: bool) -> list[Step]:
    """Plan the products. A real matrix from the left halves the arithmetic on complex samples.

    Its diagonals then take a pass before and one after, which all such axes share.
    """
    shape, is_complex = list(x.shape), dtype_name(x).startswith("complex")
    whole: list[Step] = []
    between: list[Step] = []
    diagonals = []
    for axis, each in factors.items():
        size, columns = shape[axis], math.prod(shape[axis:][1:])
        has_columns = columns > 1 and 4 * columns >= size
        turns = in_numpy and is_complex and _pays_to_turn(x.shape, axis, factors)
        if size > costs.MAX_COMPLEX_SIZE and each.before is not None and (has_columns or turns):
            product = _on_columns if has_columns else _on_transposed
            between.append(functools.partial(product, each.real, axis))
            trailing = (size, *[1] * (-1 - axis))
            diagonals.append((each.before.reshape(trailing), each.after.reshape(trailing)))
        else:
            product = _on_columns if has_columns else _on_rows
            whole.append(functools.partial(product, each.whole(), axis))
        shape[axis] = each.real.shape[0]
    if not between:
        return whole
    before, after = (functools.reduce(scaled, side) for side in zip(*diagonals, strict=True))
    return [*whole, lambda y: scaled(y, before), *between, lambda y: scaled(y, after)]


def _on_rows(matrix: Tensor, axis: int, x: Tensor) -> Tensor:
    """Multiply from the right, with all signals as the rows of one matrix."""
    x = move_axes(x, axis, -1)
    *batch, size = x.shape
    y = times(x.reshape((math.prod(batch), size)), matrix.T)
    return move_axes(y.reshape((*batch, matrix.shape[0])), -1, axis)


def _on_columns(matrix: Tensor, axis: int, x: Tensor) -> Tensor:
    """Multiply from the left, with the axes behind this one as columns."""
    ahead, (size, *behind) = x.shape[:axis], x.shape[axis:]
    count = math.prod(ahead)
    if interface_of(matrix) == "torch":  # or else torch would transpose and copy the whole batch
        matrix = matrix.expand(count, *matrix.shape)
    y = times(matrix, x.reshape((count, size, math.prod(behind))))
    return y.reshape((*ahead, y.shape[1], *behind))


def _on_transposed(matrix: np.ndarray, _last: int, x: np.ndarray) -> np.ndarray:
    """Multiply along the last axis from the left, with the axis before it as columns."""
    return _on_columns(matrix, -2, x.swapaxes(-1, -2)).swapaxes(-1, -2)


def _pays_to_turn(shape: tuple[int, ...], axis: int, axes: Collection[int]) -> bool:
    """Whether a transpose in the cache pays. In an image, the other axis shares the passes."""
    if len(axes) == 1:
        return axis == -1 and shape[-1] > costs.MAX_COMPLEX_SIGNAL
    return axis == -1 and -2 in axes and 4 * shape[-2] >= shape[-1]
