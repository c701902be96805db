"""Which way is quickest, by estimates in microseconds of warm time on one core.

``python -m benchmarks.speed crossovers`` times both sides of each change.
"""

import functools
import math

from ..._tensors import broadcast

Shape = tuple[int, ...]

MAX_DENSE_N = 2**13  # where the blocks take 256 MiB


def whole(size: int, signals: int) -> float:
    """Two complex products with the eigenbasis."""
    return size**2 * (0.9e-3 + 0.55e-3 * signals)


def split(size: int, signals: int) -> float:
    """Four real products with blocks of half the size, and the steps between them."""
    if size > MAX_DENSE_N + 1:
        return math.inf
    reading = 0.5e-3 if size < 1400 else 1.9e-3  # from the processor's cache, or from memory
    return 85 + size**2 * (reading + 0.135e-3 * signals) + 0.007 * size * signals


def sphere(size: int, signals: int, orders: int) -> float:
    """The matrix-free path, where the signals of one order share the interpolation weights."""
    return orders * (2300 + 0.75 * size) + 0.42 * size * signals


def recurrence(levels: int, points: int, signals: int) -> float:
    """The rows of the low moments, and one product with them."""
    return 300 + levels * (30 + points * (0.02 + 1e-4 * signals))


def quickest(size: int, signals: int) -> float:
    """A transform of one order."""
    return min(whole(size, signals), split(size, signals), sphere(size, signals, 1))


@functools.lru_cache(maxsize=256)
def prefers_whole(signal: Shape, factors: Shape) -> bool:
    """Whether to leave the eigenbasis whole, for operands of these shapes."""
    size, signals = signal[-1], math.prod(broadcast(signal[:-1], factors[:-1]))
    return whole(size, signals) < split(size, signals)


@functools.lru_cache(maxsize=256)
def prefers_dense(signal: Shape, order: Shape) -> bool:
    """Whether the eigenbasis beats the matrix-free path, for operands of these shapes."""
    size, signals = signal[-1], math.prod(broadcast(signal[:-1], order))
    return split(size, signals) < sphere(size, signals, math.prod(order))
