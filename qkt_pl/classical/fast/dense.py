"""Functions of S through its eigenbasis, in any framework.

The eigenbasis is H[n, k] = (-1)^n phi_n(k), which is symmetric and its own inverse. Little work is
done soonest by two products with all of H. More work repays the steps that split it: the rows n and
N - n differ only by (-1)^k, so one real block serves the even points and another the odd ones.

The signal is in floating point, and in the framework of the result.
"""

import functools
import math

import numpy as np

from ..._cache import cached
from ..._tensors import (
    COMPLEX,
    Tensor,
    convert,
    dtype_name,
    join,
    library,
    move_axes,
    outer,
    phases,
    reverse,
)
from ..._tensors.torch_autocast import matmul
from ..._tensors.tracing import is_jax_tracer
from ..functions import add_from_edge, powers_of_i, projections
from . import costs

_MIXING = {
    False: np.array([[1, 1], [1, -1], [1, 1]]) / 2,
    True: np.array([[1.0, 0], [0, 1], [-1, 0]]),
}


def transform(x: Tensor, order: Tensor) -> Tensor:
    """Apply K(order) along the last axis."""
    return multiply(x, phases(order, _rates(x.shape[-1] - 1)[0]))


def multiply(x: Tensor, factors: Tensor) -> Tensor:
    """Multiply the level n by ``factors[..., n]``. The other axes broadcast."""
    if costs.prefers_whole(x.shape, factors.shape, is_jax_tracer(x) or is_jax_tracer(factors)):
        return _whole(x, factors, turned=False)
    half = (x.shape[-1] + 1) // 2
    factors = _grid_first(convert(factors, COMPLEX[dtype_name(x)], like=x), x.ndim)
    return _split(x, (factors[:half], reverse(factors[-half:])), turned=False)


def reflect(x: Tensor, angle: Tensor) -> Tensor:
    """Apply D exp(-i angle S) D with D = diag(i^k). It is real, and a real signal stays real."""
    N, dtype = x.shape[-1] - 1, dtype_name(x)
    is_traced = is_jax_tracer(x) or is_jax_tracer(angle)
    if costs.prefers_whole(x.shape, (*angle.shape, N + 1), is_traced):
        y = _whole(x, phases(angle, _rates(N)[1]), turned=True)
        return y if dtype.startswith("complex") else library(y).real(y)
    angles = _grid_first(outer(angle, projections(N)[: N // 2 + 1]), x.ndim)
    cos, sin = (
        convert(f(angles), real_dtype(dtype), like=x)
        for f in (library(angles).cos, library(angles).sin)
    )
    return _split(x, (cos, sin), turned=True)


def _whole(x: Tensor, factors: Tensor, turned: bool) -> Tensor:
    """Apply H diag(factors) H, between two D if it is turned."""
    dtype = COMPLEX[dtype_name(x)]
    [basis] = _basis(x.shape[-1] - 1, dtype, turned)
    if type(x) is type(factors) is np.ndarray:  # where the calls below would outlast the products
        spectrum = _dot(x.astype(basis.dtype, copy=False), basis.T if turned else basis)
        return _dot(spectrum * factors.astype(basis.dtype, copy=False), basis)
    basis, factors = convert(basis, dtype, like=x), convert(factors, dtype, like=x)
    spectrum = matmul(convert(x, dtype, like=x), basis.T if turned else basis)
    return matmul(spectrum * factors, basis)


def _dot(x: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """``dot`` starts sooner than ``@``, but is slow on a stack."""
    return x.dot(matrix) if x.ndim <= 2 else x @ matrix


def _split(x: Tensor, pair: tuple[Tensor, Tensor], turned: bool) -> Tensor:
    """Mix the two blocks' images by a matrix [[top, across], [across, bottom]] for each level.

    It comes from the factors of the levels n and N - n or, turned, from a cosine and a sine.
    """
    size, dtype = x.shape[-1], real_dtype(dtype_name(x))
    even, odd = (convert(block, dtype, like=x) for block in _blocks(size - 1, dtype, turned))
    # As sums these would be fused into the loop over a batch by JAX, which repeats each sine there.
    entries = _product(convert(_MIXING[turned], dtype, like=x), _stack(pair, 0))
    top, across, bottom = entries[0], entries[1], entries[2]
    x = _grid_first(x, top.ndim)  # so that a block acts on all signals in one matrix product
    u, v = _product(even, x[0::2]), _product(odd[:, : size // 2], x[1::2])
    halves = _product(even.T, top * u + across * v), _product(odd.T, across * u + bottom * v)
    y = _stack(halves, 1).reshape((2 * len(even), *halves[0].shape[1:]))
    return move_axes(y[:size] if size % 2 else y, 0, -1)


def _stack(pair: tuple[Tensor, Tensor], axis: int) -> Tensor:
    return library(pair[0]).stack(pair, axis=axis)


def _grid_first(x: Tensor, ndim: int) -> Tensor:
    """Move the last axis to the front, after adding the axes that broadcasting would."""
    return move_axes(x.reshape((1,) * (ndim - x.ndim) + tuple(x.shape)), -1, 0)


def _product(matrix: Tensor, x: Tensor) -> Tensor:
    """Apply a real matrix along the first axis, in real arithmetic even if ``x`` is complex."""
    width = math.prod(x.shape[1:])
    columns = x.reshape((x.shape[0], width))
    if type(x) is type(matrix) is np.ndarray:
        y = (matrix @ np.ascontiguousarray(columns).view(matrix.dtype)).view(x.dtype)
    elif dtype_name(x).startswith("complex"):
        parts = matmul(matrix, join(library(x).real(columns), library(x).imag(columns)))
        y = parts[:, :width] + 1j * parts[:, width:]
    else:
        y = matmul(matrix, columns)
    return y.reshape((matrix.shape[0], *x.shape[1:]))


def real_dtype(dtype: str) -> str:
    """Return the real dtype of the same precision."""
    return "float32" if COMPLEX[dtype] == "complex64" else "float64"


@functools.lru_cache(maxsize=64)
def _rates(N: int) -> tuple[np.ndarray, np.ndarray]:
    """Return i times the phase of each level, for a unit of the order and of the angle."""
    return np.arange(N + 1) * (-0.5j * np.pi), -1j * projections(N)


def _upper_rows(N: int) -> np.ndarray:
    """Return the rows n <= N/2 of H."""
    rows = np.zeros((N // 2 + 1, N + 1))
    add_from_edge(rows, 0.5, 0.5, np.full(N + 1, N // 2))
    if N % 2 == 0:  # the middle row vanishes at odd points, and rounding must not say otherwise
        rows[-1, 1::2] = 0
    return rows


def eigenbasis(N: int) -> np.ndarray:
    """Return H."""
    upper = _upper_rows(N)
    lower = upper[: (N + 1) // 2][::-1] * np.resize([1, -1], N + 1)
    return np.concatenate([upper, lower])


# These two return lists, which the cache leaves writable. torch would copy a read-only array.
@cached
def _basis(N: int, dtype: str, turned: bool) -> list[np.ndarray]:
    """Return H, or H D."""
    H = eigenbasis(N)
    return [(H * powers_of_i(N) if turned else H).astype(dtype)]


@cached
def _blocks(N: int, dtype: str, turned: bool) -> list[np.ndarray]:
    """Return those rows at the even and at the odd points, as two square blocks.

    A row counts for its mirror image too. Turned, the points take the signs of D.
    """
    rows = _upper_rows(N)
    rows[: (N + 1) // 2] *= math.sqrt(2)
    if turned:
        rows *= np.resize([1, 1, -1, -1], N + 1)
    even, odd = np.zeros((2, len(rows), len(rows)), dtype)
    even[:], odd[:, : (N + 1) // 2] = rows[:, 0::2], rows[:, 1::2]
    return [even, odd]
