"""Argument checks. Each error names the argument, the value that came and the remedy."""

from .arrays import (
    array,
    finite,
    holds,
    normalised,
    parameter,
    real,
    same_batch,
    sampled_axes,
    signal,
    unread,
    vector,
)
from .memory import fits
from .registers import disjoint, enough_work_wires, grid_size, register
from .scalars import MIN_EPS, fraction, integer, option, size_limit, tolerance

__all__ = [
    "MIN_EPS",
    "array",
    "disjoint",
    "enough_work_wires",
    "finite",
    "fits",
    "fraction",
    "grid_size",
    "holds",
    "integer",
    "normalised",
    "option",
    "parameter",
    "real",
    "register",
    "same_batch",
    "sampled_axes",
    "signal",
    "size_limit",
    "tolerance",
    "unread",
    "vector",
]
