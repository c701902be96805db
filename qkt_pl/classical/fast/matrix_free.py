"""The transform without a matrix, as a primitive of whichever framework its input is from."""

import numpy as np
import pennylane as qp

from ..._tensors import COMPLEX, Tensor, convert, dtype_name
from . import _autograd


def transform(x: Tensor, order: Tensor) -> Tensor:
    """Apply K(order) along the last axis of a floating-point tensor, whose framework leads."""
    x, order = convert(x, COMPLEX[dtype_name(x)], like=x), convert(order, "float64", like=x)
    # The primitives take one order for each signal. Adding zeros broadcasts in every framework.
    batch = np.broadcast_shapes(x.shape[:-1], order.shape)
    if tuple(x.shape[:-1]) != batch:
        x = x + convert(np.zeros((*batch, 1)), dtype_name(x), like=x)
    order = order + convert(np.zeros(batch), dtype_name(order), like=order)
    interface = qp.math.get_interface(x, order)
    if interface == "torch":
        from . import _torch

        return _torch.transform(x, order)
    if interface == "jax":
        from . import _jax

        return _jax.transform(x, order)
    return _autograd.transform(x, order)
