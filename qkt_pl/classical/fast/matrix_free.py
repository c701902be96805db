"""The transform without a matrix, as a primitive of whichever framework its input is from."""

import importlib

import numpy as np

from ..._tensors import COMPLEX, Tensor, convert, dtype_name, interface_of, leader
from . import kernel


def transform(x: Tensor, order: Tensor) -> Tensor:
    """Apply K(order) along the last axis of a floating-point tensor, whose framework leads."""
    x, order = convert(x, COMPLEX[dtype_name(x)], like=x), convert(order, "float64", like=x)
    # The primitives take one order for each signal. Adding zeros broadcasts in every framework.
    batch = np.broadcast_shapes(x.shape[:-1], order.shape)
    if tuple(x.shape[:-1]) != batch:
        x = x + convert(np.zeros((*batch, 1)), dtype_name(x), like=x)
    order = order + convert(np.zeros(batch), dtype_name(order), like=order)
    interface = interface_of(leader(x, order))
    if interface == "numpy":
        return kernel.transform(x, order)
    return importlib.import_module(f"._{interface}", __package__).transform(x, order)
