"""A signal and its parameters, brought to one framework and precision."""

import numpy as np

from . import COMPLEX, NUMPY_TYPES, Tensor, convert, double, dtype_name, leader, plain
from .torch_autocast import matmul

_FLOATING = set(map(np.dtype, COMPLEX))

_COMPLEX128 = np.dtype(complex)


def working_dtype(x: Tensor, *parameters: Tensor) -> str:
    """Return the dtype in which a signal is transformed, which is its own if it is no integer.

    Integers take single precision if the parameters that are no plain Python numbers all have it.
    """
    if (dtype := dtype_name(x)) in COMPLEX:
        return dtype
    typed = {dtype_name(p) for p in parameters if type(p) not in (int, float)}
    return "float32" if typed == {"float32"} else "float64"


def aligned(x: Tensor, *parameters: Tensor) -> tuple[Tensor, ...]:
    """Return a signal in floating point, and then real parameters in double precision.

    The signal joins the framework of the parameters. Constant parameters stay with NumPy.
    """
    is_ready = type(x) is np.ndarray and x.dtype in _FLOATING
    if not is_ready or not NUMPY_TYPES.issuperset(map(type, parameters)):
        x = convert(plain(x), working_dtype(x, *parameters), leader(x, *parameters))
    return x, *map(double, parameters)


def scaled(x: Tensor, factors: Tensor) -> Tensor:
    """Return the complex product, in the precision of x."""
    if type(x) is type(factors) is np.ndarray and x.dtype == factors.dtype == _COMPLEX128:
        return x * factors  # the commonest case, where the calls below would outlast the product
    like, dtype = leader(x, factors), dtype_name(x)
    dtype = COMPLEX.get(dtype) or np.result_type(dtype, 1j).name
    return convert(x, dtype, like) * convert(factors, dtype, like)


def product(x: Tensor, matrix: np.ndarray) -> Tensor:
    """Apply a constant matrix from the right, in the precision and the framework of x."""
    dtype = COMPLEX[working_dtype(x)]
    return matmul(convert(x, dtype, like=x), convert(matrix, dtype, like=x))
