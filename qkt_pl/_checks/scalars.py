"""Checks of plain numbers and options."""

import numbers
from collections.abc import Sequence
from typing import Any

MIN_EPS = 1e-12


def integer(name: str, value: Any, minimum: int = 1) -> int:
    """Return ``value`` as an int of at least ``minimum``."""
    if isinstance(value, bool) or not isinstance(value, int | numbers.Integral):
        raise TypeError(f"{name} must be an integer, got {value!r}. Pass an int.")
    if int(value) < minimum:
        raise ValueError(f"{name} must be at least {minimum}, got {value}.")
    return int(value)


def option(name: str, value: Any, choices: Sequence[str]) -> str:
    """Return ``value`` if it is one of ``choices``."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, got {value!r}.")
    return value


def fraction(name: str, value: Any) -> float:
    """Return ``value`` as a float strictly between 0 and 1."""
    if not isinstance(value, numbers.Real) or not 0 < float(value) < 1:
        raise ValueError(f"{name} must be a real number above 0 and below 1, got {value!r}.")
    return float(value)


def tolerance(eps: Any, minimum: float = MIN_EPS) -> float:
    """Return the error bound ``eps`` as a float."""
    if fraction("eps", eps) < minimum:
        raise ValueError(
            f"eps must be at least {minimum:g}, got {eps!r}: rounding errors would exceed it."
        )
    return float(eps)


def size_limit(
    name: str, value: int, limit: int, *, what: str, size: int, remedy: str, asked: str = ""
) -> None:
    """Refuse a size past a stated limit, before its ``size`` bytes are taken.

    If the size is no argument of the user's, ``asked`` names the arguments that led to it.
    """
    if value > limit:
        cause = f"{asked} takes {value} {name}, which" if asked else f"{name}={value}"
        raise ValueError(
            f"{cause} is past the limit of {limit} for {what}. "
            f"That would need {min(size, 2**1000) / 2**30:.3g} GiB or more. {remedy}"
        )
