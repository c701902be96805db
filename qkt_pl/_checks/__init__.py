"""Argument checks. Each error names the argument, the value that came and the remedy."""

from .arrays import (
    array,
    distinct_axes,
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
from .scalars import MIN_EPS, fraction, integer, option, size_limit, tolerance
