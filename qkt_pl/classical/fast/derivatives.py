"""The derivative of the transform in its order, in any framework.

K is symmetric and dK/da = i (pi/2) (S - N/2) K. So each derivative of K(a) x is one more transform
or one tridiagonal product, and can be differentiated again.
"""

import numpy as np

from ..._tensors import Tensor, convert, dtype_name, join, leader, library
from ..functions import couplings


def order_tangent(y: Tensor, tangent: Tensor) -> Tensor:
    """Return tangent * dy/da for y = K(a) x, with one tangent for each signal."""
    N, dtype = y.shape[-1] - 1, dtype_name(y)
    band, zero = convert(couplings(N), dtype, like=y), 0 * y[..., :1]
    from_above, from_below = join(band * y[..., 1:], zero), join(zero, band * y[..., :-1])
    rate = 0.5j * np.pi * convert(tangent, dtype, like=y)[..., None]
    return rate * (from_above + from_below - N / 2 * y)


def order_cotangent(y: Tensor, cotangent: Tensor, order: Tensor) -> Tensor:
    """Return Re(cotangent . dy/da) for y = K(a) x."""
    N, xp = y.shape[-1] - 1, library(leader(y, cotangent))
    neighbours = cotangent[..., 1:] * y[..., :-1] + cotangent[..., :-1] * y[..., 1:]
    coupled = xp.sum(neighbours * convert(couplings(N), dtype_name(y), like=y), axis=-1)
    slope = -np.pi / 2 * xp.imag(coupled - N / 2 * xp.sum(cotangent * y, axis=-1))
    return convert(slope, dtype_name(order), like=order)
