"""The derivative of the transform in its order, in any framework.

K is symmetric and dK/da = i (pi/2) (S - N/2) K. So each derivative of K(a) x is one more transform
or one tridiagonal product, and can be differentiated again.
"""

import numpy as np
import pennylane as qp

from ..._tensors import Tensor, convert, dtype_name
from ..functions import couplings


def order_tangent(y: Tensor, tangent: Tensor) -> Tensor:
    """Return tangent * dy/da for y = K(a) x, with one tangent for each signal."""
    N, dtype = y.shape[-1] - 1, dtype_name(y)
    band, zero = convert(couplings(N), dtype, like=y), 0 * y[..., :1]
    from_above = qp.math.concatenate([band * y[..., 1:], zero], axis=-1)
    from_below = qp.math.concatenate([zero, band * y[..., :-1]], axis=-1)
    rate = 0.5j * np.pi * convert(qp.math.expand_dims(tangent, -1), dtype, like=y)
    return rate * (from_above + from_below - N / 2 * y)


def order_cotangent(y: Tensor, cotangent: Tensor, order: Tensor) -> Tensor:
    """Return Re(cotangent . dy/da) for y = K(a) x."""
    N = y.shape[-1] - 1
    neighbours = cotangent[..., 1:] * y[..., :-1] + cotangent[..., :-1] * y[..., 1:]
    coupled = qp.math.sum(neighbours * convert(couplings(N), dtype_name(y), like=y), axis=-1)
    slope = -np.pi / 2 * qp.math.imag(coupled - N / 2 * qp.math.sum(cotangent * y, axis=-1))
    return convert(slope, dtype_name(order), like=order)
