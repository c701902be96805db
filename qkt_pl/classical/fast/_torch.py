"""The matrix-free transform for torch. Imported only when a torch tensor arrives."""

from typing import Any

import torch

from ..._tensors import Tensor
from ..._tensors.torch_batched_gradients import over_batched_gradients
from ..._tensors.torch_forward_mode import saved_primals
from . import kernel
from .derivatives import order_cotangent, order_tangent


class Transform(torch.autograd.Function):
    """K(order) x, with rules for both modes of differentiation and for ``torch.vmap``."""

    @staticmethod
    def forward(x: Tensor, order: Tensor) -> Tensor:
        y = kernel.transform(x.numpy(force=True), order.numpy(force=True))
        return torch.from_numpy(y).to(x.device)

    @staticmethod
    def setup_context(context: Any, inputs: tuple[Tensor, Tensor], y: Tensor) -> None:
        context.save_for_backward(y, inputs[1])
        context.save_for_forward(y, inputs[1])

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, Tensor]:
        y, order = context.saved_tensors
        in_signal, in_order = context.needs_input_grad
        # torch passes the conjugate of the cotangent that autograd and JAX pass.
        return (
            _apply(gradient, -order) if in_signal else None,
            order_cotangent(y, gradient.conj(), order) if in_order else None,
        )

    @staticmethod
    def jvp(context: Any, signal_change: Tensor, order_change: Tensor) -> Tensor:
        with saved_primals(context) as (y, order):
            return _apply(signal_change, order) + order_tangent(y, order_change)

    @staticmethod
    def vmap(info: Any, axes: tuple[int | None, ...], *inputs: Tensor) -> tuple[Tensor, int]:
        batched = (
            value.expand(info.batch_size, *value.shape) if axis is None else value.movedim(axis, 0)
            for value, axis in zip(inputs, axes, strict=True)
        )
        return Transform.apply(*batched), 0


_apply = over_batched_gradients("transform", Transform.apply)


def transform(x: Tensor, order: Tensor) -> Tensor:
    """Return a copy of K(order) x, which may change in place. ``backward`` reads the original."""
    return Transform.apply(x, order).clone()
