"""The check of how the axes of an image lie on wires."""

from collections.abc import Sized
from typing import Any

import numpy as np

from .scalars import integer


def layout(wires: Sized, widths: Any, sizes: Any) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the wires and the samples of each axis. One of the two may be None."""
    if sizes is not None:
        sizes = _integers("sizes", sizes)
        needed = tuple(max(1, (size - 1).bit_length()) for size in sizes)
        if widths is None:
            equal = (len(wires) // len(sizes),) * len(sizes)
            widths = needed if sum(needed) == len(wires) else equal
            if sum(widths) != len(wires) or np.any(np.less(widths, needed)):
                raise ValueError(
                    f"sizes={sizes} take {needed} wires for the axes, but wires holds "
                    f"{len(wires)}. Pass {sum(needed)} wires."
                )
    widths = _integers("widths", widths)
    if sum(widths) != len(wires):
        raise ValueError(
            f"Axes of widths {widths} do not make up the {len(wires)} wires. "
            "Pass widths that do, one for each order."
        )
    if sizes is None:
        return widths, tuple(2**width for width in widths)
    if len(sizes) != len(widths) or np.any(np.less(widths, needed)):
        raise ValueError(
            f"sizes={sizes} do not fit axes of widths {widths}. "
            f"Pass one width for each size, at least {needed}."
        )
    return widths, sizes


def _integers(name: str, values: Any) -> tuple[int, ...]:
    listed = list(values) if np.iterable(values) else []
    if not listed:
        raise TypeError(f"{name} must list an integer for each axis, got {values!r}.")
    return tuple(integer(f"each of {name}", value) for value in listed)
