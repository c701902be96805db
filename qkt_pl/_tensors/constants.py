"""Values on which no derivative depends."""

import sys

import numpy as np

from .frameworks import Tensor, interface_of, library


def detached(value: Tensor) -> Tensor:
    """Return a value as a constant for differentiation."""
    interface = interface_of(value)
    if interface == "numpy":
        return value
    if interface == "autograd":
        return np.asarray(sys.modules["autograd.tracer"].getval(value))
    if interface == "torch":
        return value.detach()
    return library(value).asarray(sys.modules["jax"].lax.stop_gradient(value))  # maybe a float


def plain(value: Tensor) -> Tensor:
    """Unwrap an autograd tensor marked as constant. Any product with an array would unmark it."""
    constant = isinstance(value, np.ndarray) and not getattr(value, "requires_grad", True)
    return np.asarray(value) if constant else value


def constant_value(value: Tensor) -> float | None:
    """Return a scalar as a float if no derivative or trace can depend on it, and else None.

    Tensors of torch and JAX never count: they can carry a forward-mode tangent unseen.
    """
    value = plain(value)
    constant = isinstance(value, int | float | np.number) or type(value) is np.ndarray
    return float(value) if constant and np.ndim(value) == 0 else None
