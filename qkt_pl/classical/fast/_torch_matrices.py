"""The transform by matrices for torch, with a cheaper gradient in the order.

torch would take one more product on each axis, for the gradient in its matrix. But the derivative
of K x is i (pi/2) K (S - N/2) x, and S is tridiagonal. Imported only when a torch tensor arrives.
"""

import math
from typing import Any

import numpy as np
import torch

from ..._tensors import Tensor, convert, dtype_name
from ..._tensors.tracing import is_plain_backprop
from ..functions import couplings
from . import matrices

Axes = tuple[int, ...]


class Transform(torch.autograd.Function):
    """K(order) x. It keeps only (S - N/2) x, so both x and the result may change in place."""

    @staticmethod
    def forward(context: Any, x: Tensor, generated: Tensor, order: Tensor, axes: Axes) -> Tensor:
        context.save_for_backward(generated, order)
        context.axes = axes
        return matrices.transform(x, order, axes).detach()  # a view could not change in place

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None, Tensor, None]:
        generated, order = context.saved_tensors
        back = matrices.transform(gradient, -order, context.axes)
        if generated.is_complex():
            overlap = torch.vdot(generated.reshape(-1), back.reshape(-1)).imag
        else:
            overlap, back = (generated * back.imag).sum(), back.real
        return back, None, convert(overlap * (math.pi / 2), dtype_name(order), like=order), None


def _generated(x: Tensor, axes: Axes) -> Tensor:
    """Return the sum of (S - N/2) x over the negative axes, in the memory of one array."""
    shape = x.shape[min(axes) :]
    flat = x.flatten(min(axes))  # torch is slow along short rows
    total = flat * (-sum(shape[axis] - 1 for axis in axes) / 2)
    for axis in axes:
        stride = math.prod(shape[axis:][1:])
        to_next = np.append(couplings(shape[axis] - 1), 0)  # the last point has no next one
        band = np.tile(to_next.repeat(stride), math.prod(shape[:axis]))[:-stride]
        band, length = convert(band, dtype_name(x), like=x), len(band)
        total.narrow(-1, 0, length).addcmul_(band, flat.narrow(-1, stride, length))
        total.narrow(-1, stride, length).addcmul_(band, flat.narrow(-1, 0, length))
    return total.reshape(x.shape)


def transform(x: Tensor, order: Tensor, axes: Axes) -> Tensor:
    """Do as ``matrices.transform``, for an order that is a tensor of torch's."""
    if is_plain_backprop(order, x):
        return Transform.apply(x, _generated(x, axes), order, axes)
    return matrices.transform(x, order, axes)
