"""The check of array axes."""

import numbers
from typing import Any

import numpy as np


def distinct_axes(name: str, value: Any, shape: tuple[int, ...]) -> tuple[int, ...]:
    """Return one axis of an array, or a sequence of distinct ones, in the order given.

    They are counted from the end, as negative numbers, since broadcasting may add axes in front.
    """
    ndim, shape = len(shape), tuple(shape)
    if type(value) is int and -ndim <= value < ndim:
        return (value % ndim - ndim,)
    several = isinstance(value, list | tuple | range) or np.ndim(value) == 1
    given = list(value) if several else [value]
    for axis in given:
        if isinstance(axis, bool) or not isinstance(axis, numbers.Integral):
            raise TypeError(f"{name} must be an integer or a tuple of integers, got {value!r}.")
        if not -ndim <= int(axis) < ndim:
            raise ValueError(
                f"{name} must be below {ndim} and at least {-ndim} for an array of shape {shape}, "
                f"got {value}."
            )
    axes = tuple(int(axis) % ndim - ndim for axis in given)
    if not axes:
        raise ValueError(f"{name} must hold at least one axis, got {value}.")
    if len(set(axes)) < len(axes):
        raise ValueError(f"{name} repeats an axis of shape {shape}, in {value}. List each once.")
    return axes
