"""Checks of what the moments take for each axis."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._tensors import Tensor, shape_of
from .arrays import _show, holds, real
from .scalars import integer


def probability(p: Tensor) -> Tensor:
    """Return real numbers that lie strictly between 0 and 1."""
    if type(p) is not object and not holds((p > 0) & (p < 1)):  # JAX's placeholders have no value
        raise ValueError(
            f"p must be above 0 and below 1, got {_show(p)}. "
            "To train it, let it be the sigmoid of a free parameter."
        )
    return p


def probabilities(p: Any, num_axes: int) -> Tensor:
    """Return one p for all axes, or one for each."""
    p = probability(real("p", p))
    shape = shape_of(p)
    if shape not in ((), (num_axes,)):
        raise ValueError(
            f"p must be one number, or one for each of the {num_axes} axes, got shape {shape}. "
            "Say with axes which are to be transformed."
        )
    return p


def integer_of_each(name: str, value: Any, num_axes: int, minimum: int = 1) -> tuple[int, ...]:
    """Return one integer for each axis, from one for all or one for each."""
    if not isinstance(value, Sequence) and np.ndim(value) == 0:
        return (integer(name, value, minimum),) * num_axes
    if len(value) != num_axes:
        raise ValueError(
            f"{name} must be one integer, or one for each of the {num_axes} axes, got {value!r}."
        )
    return tuple(integer(f"each of {name}", each, minimum) for each in value)
