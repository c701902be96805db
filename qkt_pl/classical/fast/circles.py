"""Circles of latitude on the northern hemisphere, and the window that each puts on a signal.

A signal x is the polynomial F(A, B) = sum_k sqrt(C(N, k)) A^(N-k) B^k x_k on unit spinors. On the
circle (sqrt(1 - p), sqrt(p) exp(-i phi)), F is the Fourier series of w_k x_k. The window w is the
root of the binomial distribution: nearly exp(-(k - Np)^2 / 2s^2), with s^2 = 2Np(1 - p).
"""

import math
from typing import NamedTuple

import numpy as np
import scipy.fft

from ..._cache import cached

SPACING = 4  # widths s from one window to the next, so that w falls to exp(-2) within a band
SPAN = 20  # widths s that a window is kept for
SKEW = 18  # samples by which that span leans to the equator, where the binomial tail is heavier

# An angle's rounding error is multiplied by N. So whole quarter turns are kept apart, and exact.
POWERS_OF_I = np.array([1, 1j, -1, -1j])


class Circle(NamedTuple):
    """The circle at the height p, which stands for the band of samples ``start <= k < stop``.

    ``window`` holds w_k from k = ``first`` on, with zeros where k is off the grid. ``turns`` holds
    exp(-i phi) for phi from 0 to pi, at enough points that nothing aliases into the band.
    """

    p: float
    start: int
    stop: int
    first: int
    window: np.ndarray
    turns: np.ndarray


@cached
def circles(N: int) -> tuple[Circle, ...]:
    """Return circles whose bands make up k <= N/2. They are evenly spaced in the polar angle."""
    count = math.ceil(math.pi * math.sqrt(N / 2) / (2 * SPACING))
    heights = np.sin(np.linspace(0, np.pi / 4, 2 * count + 1)) ** 2
    band_starts, centres = heights[:-1:2], heights[1::2]
    edges = [*np.ceil(N * band_starts).astype(int).tolist(), N // 2 + 1]
    k = np.arange(float(N))
    growth = np.sqrt((N - k) / (k + 1))
    return tuple(
        _circle(p, start, stop, growth)
        for p, start, stop in zip(centres.tolist(), edges, edges[1:], strict=False)
    )


def _circle(p: float, start: int, stop: int, growth: np.ndarray) -> Circle:
    N = len(growth)
    width = math.sqrt(2 * N * p * (1 - p))
    half = _fast_length(max(SPAN * width / 2, 3 * SKEW))
    first = round(N * p + SKEW * (1 - 2 * p)) - half

    window = np.zeros(2 * half)
    on_grid = window[max(-first, 0) : N + 1 - first]
    ratios = growth[max(first, 0) :][: len(on_grid) - 1] * math.sqrt(p / (1 - p))
    on_grid[0] = 1
    np.cumprod(ratios, out=on_grid[1:])  # differences of gammaln would lose digits
    window /= math.sqrt(window @ window)

    # With 9.8 s points on the whole circle, an alias is exp(-28) of the window at a band's edge.
    return Circle(p, start, stop, first, window, _half_turn(_fast_length(4.9 * width + 10)))


@cached
def _half_turn(steps: int) -> np.ndarray:
    j = np.arange(steps + 1)
    quarters = np.rint(2 * j / steps).astype(int)
    return POWERS_OF_I[-quarters] * np.exp(-0.5j * np.pi * ((2 * j - quarters * steps) / steps))


def _fast_length(length: float) -> int:
    return scipy.fft.next_fast_len(math.ceil(length), real=True)
