"""Products of a real and a complex matrix, in half the arithmetic of two complex ones.

A complex array in C order is a real one with twice the columns. NumPy and torch can view it so.
"""

import sys

import numpy as np

from . import Tensor, convert, dtype_name, interface_of, leader, library
from .torch_autocast import matmul


def times(left: Tensor, right: Tensor) -> Tensor:
    """Return ``left @ right`` for factors of one precision, each of which is real or complex."""
    left_is_complex, right_is_complex = (dtype_name(x).startswith("complex") for x in (left, right))
    if left_is_complex == right_is_complex:
        return matmul(left, right)
    if right_is_complex and type(left) is type(right) is np.ndarray:
        return (left @ np.ascontiguousarray(right).view(left.dtype)).view(right.dtype)
    if right_is_complex and interface_of(right) == "torch":
        return _in_torch(left, right)
    if not right_is_complex and (type(left) is np.ndarray or interface_of(left) == "torch"):
        return matmul(left, convert(right, dtype_name(left), like=right))  # rows have no such view
    xp = library(leader(left, right))
    if right_is_complex:
        return matmul(left, xp.real(right)) + 1j * matmul(left, xp.imag(right))
    return matmul(xp.real(left), right) + 1j * matmul(xp.imag(left), right)


def _in_torch(left: Tensor, right: Tensor) -> Tensor:
    torch, (*rows, columns) = sys.modules["torch"], right.shape
    pairs = torch.view_as_real(right.resolve_conj()).reshape((*rows, 2 * columns))
    product = matmul(left, pairs)
    return torch.view_as_complex(product.reshape((*product.shape[:-1], columns, 2)))
