"""The shape of a tensor, and changes to its axes."""

import functools
import itertools

import numpy as np

from .constants import detached
from .dtypes import convert, dtype_name
from .frameworks import (
    Tensor,
    interface_of,
    leader,
    library,
)

Axes = int | tuple[int, ...] | range
_NUMBERS = (int, float, complex)


def shape_of(value: Tensor) -> tuple[int, ...]:
    """Return the shape, for Python numbers too."""
    if isinstance(value, _NUMBERS):
        return ()
    return tuple(value.shape if hasattr(value, "shape") else np.shape(detached(value)))


def broadcast(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Do as ``np.broadcast_shapes``, which is slow and takes no shape too large for an array."""
    lengths = []
    for column in itertools.zip_longest(*map(reversed, shapes), fillvalue=1):
        stretched_to = set(column) - {1}
        if len(stretched_to) > 1:
            raise ValueError(f"The shapes {shapes} do not broadcast.")
        lengths.append(stretched_to.pop() if stretched_to else 1)
    return tuple(reversed(lengths))


def move_axes(x: Tensor, source: Axes, destination: Axes) -> Tensor:
    """Do as ``moveaxis``, which neither ``torch.vmap`` nor autograd's forward mode knows."""
    if x.ndim == 1 or (layout := _layout(x.ndim, source, destination)) is None:
        return x
    return x.permute(layout) if interface_of(x) == "torch" else x.transpose(layout)


@functools.lru_cache(maxsize=1024)
def _layout(ndim: int, source: Axes, destination: Axes) -> tuple[int, ...] | None:
    """Return the new order of the axes, or None if it is the old one."""
    sources, destinations = (
        [axis % ndim for axis in ([axes] if isinstance(axes, int) else axes)]
        for axes in (source, destination)
    )
    layout = [axis for axis in range(ndim) if axis not in sources]
    for position, axis in sorted(zip(destinations, sources, strict=True)):
        layout.insert(position, axis)
    return None if layout == sorted(layout) else tuple(layout)


def reverse(x: Tensor) -> Tensor:
    """Reverse the first axis."""
    return x.flip(0) if interface_of(x) == "torch" else x[::-1]


def join(*parts: Tensor) -> Tensor:
    """Concatenate along the last axis."""
    return library(leader(*parts)).concatenate(parts, axis=-1)


def pad(x: Tensor, length: int) -> Tensor:
    """Extend the last axis with zeros."""
    *batch, size = shape_of(x)
    if size == length:
        return x
    zeros = convert(np.zeros((*batch, length - size)), dtype_name(x), like=x)
    return join(x, zeros)
