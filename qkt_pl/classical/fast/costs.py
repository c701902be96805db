"""Which way is quickest, by estimates in microseconds of warm time on one core.

``python -m benchmarks.crossovers`` times both sides of each change.
"""

import functools
import math

from ..._tensors import broadcast

Shape = tuple[int, ...]

MAX_DENSE_N = 2**13  # where the blocks take 256 MiB
# Past these sizes of signals and of images the blocks, with no matrix to build, are as quick.
MAX_BUILT_SIGNAL = 512
MAX_BUILT_IMAGE = 1024
# Up to these sizes a complex matrix beats a real one between two diagonals: on columns, and on
# signals that must first be transposed.
MAX_COMPLEX_SIZE = 40
MAX_COMPLEX_SIGNAL = 128


def _reading(size: int) -> float:
    """Fetching a matrix, for each of size^2 entries. It jumps at one size, and then grows."""
    return 0.15e-3 if size < 1415 else max(0.9e-3, 0.37e-6 * size)


def whole(size: int, signals: int) -> float:
    """Two complex products with the eigenbasis."""
    return size**2 * (2 * _reading(size) + 0.35e-3 * signals)


def split(size: int, signals: int) -> float:
    """Four real products with blocks of half the size, and the steps between them."""
    if size > MAX_DENSE_N + 1:
        return math.inf
    return 30 + size**2 * (_reading(size) + 0.085e-3 * signals) + 0.004 * size * signals


def sphere(size: int, signals: int, orders: int) -> float:
    """The matrix-free path, where the signals of one order share the interpolation weights."""
    return orders * (1300 + 0.2 * size) + 0.18 * size * signals


def recurrence(levels: int, points: int, signals: int) -> float:
    """The rows of the low moments, and one product with them."""
    return 250 + levels * (18 + points * (0.018 + 0.5e-4 * signals))


def quickest(size: int, signals: int) -> float:
    """A transform of one order."""
    return min(whole(size, signals), split(size, signals), sphere(size, signals, 1))


@functools.lru_cache(maxsize=256)
def prefers_whole(signal: Shape, factors: Shape, traced: bool) -> bool:
    """Whether to leave the eigenbasis whole, for operands of these shapes."""
    size, signals = signal[-1], math.prod(broadcast(signal[:-1], factors[:-1]))
    if traced:  # a compiled step costs nothing to call, and vmap may hide a batch
        signals = max(signals, 128)
    return whole(size, signals) < split(size, signals)


@functools.lru_cache(maxsize=256)
def prefers_dense(signal: Shape, order: Shape, real: bool, stays_real: bool = False) -> bool:
    """Whether the eigenbasis beats the matrix-free path, for operands of these shapes."""
    size, signals = signal[-1], math.prod(broadcast(signal[:-1], order))
    share = 1.0
    if real and signals == 1:  # a product with one real column needs no repacking
        share = 0.3 if stays_real else 0.75
    return share * split(size, signals) < sphere(size, signals, math.prod(order))


@functools.lru_cache(maxsize=256)
def prefer_matrices(sizes: Shape, samples: int) -> bool:
    """Whether to build the matrices of these axes, for so many samples of one order."""
    size = max(sizes)
    signals = samples // size
    is_little = samples < 2**16 and whole(size, signals) < split(size, signals)
    # A matrix costs as much as `size` signals. What it saves each of them falls with the size.
    building = sum(n**3 * min(max(2, n / 64), 8) for n in set(sizes))
    limit = MAX_BUILT_SIGNAL if len(sizes) == 1 else MAX_BUILT_IMAGE
    return size <= limit and not is_little and building <= samples * sum(sizes)
