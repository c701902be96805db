"""What a function of the level does to amplitudes, between ``LevelBasis`` and its inverse.

The amplitudes stand on the last axis, 2^q of them for the q wires that N needs. Everything is
differentiable, and a wide register needs no matrix.
"""

from collections.abc import Callable

import numpy as np
import pennylane as qp
from scipy.linalg import block_diag

from .._cache import cached
from .._tensors import Tensor, convert, double, dtype_name, outer, phase_factor
from .._tensors.operands import product, scaled
from ..classical.functions import kravchuk_functions
from ..classical.transform import multiply_levels, transform
from ..synthesis import constructions
from ..synthesis.steps import Sparse
from .direct import time_of

Factor = Callable[[np.ndarray], Tensor]
Rows = tuple[np.ndarray, np.ndarray]

# Up to here two products with the basis of the whole register beat treating its two parts apart.
MAX_WHOLE_N = 63


def rotate(amplitudes: Tensor, order: Tensor, N: int) -> Tensor:
    """Multiply the level n by exp(-i n order pi/2). The order broadcasts against the other axes."""
    order = double(order)
    time = time_of(order)

    def factor(levels: np.ndarray) -> Tensor:
        return phase_factor(outer(time, -levels))

    if N <= MAX_WHOLE_N:
        return multiply(amplitudes, factor, N)

    def on_spin(x: Tensor, lowest: int) -> Tensor:
        y = transform(x, order)
        return scaled(y, factor(np.array([lowest]))) if lowest else y

    return _apply(amplitudes, on_spin, factor, N)


def multiply(amplitudes: Tensor, factor: Factor, N: int) -> Tensor:
    """Multiply the level n by ``factor(n)``.

    ``factor`` takes a vector of levels, and its result broadcasts against the amplitudes.
    """

    if N <= MAX_WHOLE_N:
        levels, there, back = _whole_basis(N)
        return product(scaled(product(amplitudes, there), factor(levels)), back)

    def on_spin(x: Tensor, lowest: int) -> Tensor:
        return multiply_levels(x, factor(np.arange(x.shape[-1]) + float(lowest)))

    return _apply(amplitudes, on_spin, factor, N)


def _apply(
    amplitudes: Tensor, on_spin: Callable[[Tensor, int], Tensor], factor: Factor, N: int
) -> Tensor:
    """Act on the grid and above it. ``on_spin`` takes the amplitudes and lowest level of a spin."""
    if amplitudes.shape[-1] == N + 1:
        return on_spin(amplitudes, 0)
    inside, above = on_spin(amplitudes[..., : N + 1], 0), amplitudes[..., N + 1 :]
    if constructions.splits(N):
        above = on_spin(above, 1)
    else:
        levels, there, back = _basis_above(N)
        above = _gather(scaled(_gather(above, *there), factor(levels)), *back)
    return qp.math.concatenate([inside, convert(above, dtype_name(inside), inside)], axis=-1)


@cached
def _whole_basis(N: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return levels, a matrix that takes the register to them from the right, and its inverse."""
    levels, matrix = np.arange(N + 1.0), kravchuk_functions(N)
    if constructions.splits(N):
        levels, matrix = np.r_[levels, levels[1:-1]], block_diag(matrix, kravchuk_functions(N - 2))
    elif N & (N + 1):
        above, of_rows = constructions.above(N)
        levels, matrix = np.r_[levels, of_rows], block_diag(matrix, above.toarray())
    return levels, matrix.T.astype(complex, order="C"), matrix.conj().astype(complex, order="C")


@cached
def _basis_above(N: int) -> tuple[np.ndarray, Rows, Rows]:
    """Return the levels that the states above N reach, the map to those, and its inverse."""
    matrix, levels = constructions.above(N)
    reached = np.flatnonzero(abs(matrix).sum(axis=1))
    matrix = matrix[reached]
    return levels[reached].astype(float), _rows(matrix), _rows(Sparse(matrix.conj().T))


def _rows(matrix: Sparse) -> Rows:
    """Return the columns and the values of each row's entries, filled up with zeros."""
    starts, stops = matrix.indptr[:-1], matrix.indptr[1:]
    slots = starts + np.arange(np.max(stops - starts))[:, None]  # the k-th entry of every row
    exists = slots < stops
    slots = np.where(exists, slots, 0)
    return matrix.indices[slots].astype(int), np.where(exists, matrix.data[slots], 0)


def _gather(x: Tensor, columns: np.ndarray, values: np.ndarray) -> Tensor:
    """Apply the result of ``_rows`` along the last axis."""
    return qp.math.sum(scaled(x[..., columns.copy()], values), axis=-2)  # torch wants it writable
