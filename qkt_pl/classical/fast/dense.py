"""K x through the eigenbasis, in any framework. Parity halves the blocks, and they are real."""

import math

import numpy as np
import pennylane as qp

from ..._cache import cached
from ..._compat.torch_autocast import matmul
from ..._tensors import Tensor, convert, dtype_name, move_axes, outer, phase_factor, reverse
from ..functions import add_from_edge


@cached
def parity_blocks(N: int) -> tuple[np.ndarray, np.ndarray]:
    """Return phi_n(k) at [k, n // 2] for k <= N/2: one block for even n and one for odd n."""
    half = np.zeros((N // 2 + 1, N + 1))
    add_from_edge(half, 0.5, 0.5, np.full(N + 1, N // 2))
    if N % 2 == 0:  # odd functions vanish in the middle, and rounding must not say otherwise
        half[-1, 1::2] = 0
    return half[:, 0::2].copy(), -half[:, 1::2]


def transform(x: Tensor, order: Tensor) -> Tensor:
    """Apply K(order) along the last axis. ``x`` has at least one axis more than ``order``."""
    N = x.shape[-1] - 1
    half, dtype = N // 2 + 1, dtype_name(qp.math.real(x))
    order = qp.math.reshape(order, (1,) * (x.ndim - 1 - order.ndim) + tuple(order.shape))
    phases = phase_factor(outer(order, np.arange(N + 1) * (-np.pi / 2)))
    phases = convert(phases, np.result_type(dtype, 1j).name, like=x)
    even_block, odd_block = (convert(block, dtype, like=x) for block in parity_blocks(N))

    # With the grid on the first axis, a block acts on all signals in one matrix product.
    x, phases = move_axes(x, -1, 0), move_axes(phases, -1, 0)
    left, right = x[:half], reverse(x[-half:])
    if N % 2 == 0:  # the middle point is its own mirror image, and must count once
        right = qp.math.concatenate([right[:-1], 0 * right[-1:]])
    even = _product(even_block, phases[0::2] * _product(even_block.T, left + right))
    odd = _product(odd_block, phases[1::2] * _product(odd_block.T, left - right))
    y = qp.math.concatenate([even + odd, reverse((even - odd)[: N + 1 - half])])
    return move_axes(y, 0, -1)


def _product(matrix: Tensor, x: Tensor) -> Tensor:
    """Apply a real matrix along the first axis, in real arithmetic even if ``x`` is complex."""
    width = math.prod(x.shape[1:])
    columns = qp.math.reshape(x, (x.shape[0], width))
    if not dtype_name(x).startswith("complex"):
        y = matmul(matrix, columns)
    elif type(x) is type(matrix) is np.ndarray:
        y = (matrix @ np.ascontiguousarray(columns).view(matrix.dtype)).view(x.dtype)
    else:
        parts = qp.math.concatenate([qp.math.real(columns), qp.math.imag(columns)], axis=1)
        parts = matmul(matrix, parts)
        y = parts[:, :width] + 1j * parts[:, width:]
    return qp.math.reshape(y, (matrix.shape[0], *x.shape[1:]))
