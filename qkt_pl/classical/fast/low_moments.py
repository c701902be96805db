"""The first rows of Y by their recurrence, in time proportional to their number.

For p <= 1/2 the recurrence in n is stable while n <= k and n <= N/2. The few entries with n > k
come from the symmetry of Y, and a larger p from the mirror image. All steps are plain arithmetic,
so every framework can differentiate them.
"""

import math

import numpy as np
import scipy.special

from ..._tensors import Tensor, convert, detached, library, reverse
from . import costs

_MAX_ROWS = 64  # over the whole grid, which take about the whole transform's memory


def support(N: int, p: Tensor, levels: int) -> range:
    """Return the points outside which the rows are below 1e-20. A traced p gets the whole grid.

    With k = N sin^2(angle), row n reaches arcsin(sqrt(n/N)) to either side of the angle of pN.
    A distance d further on it is below exp(-N d^2 / 2).
    """
    try:
        centre = math.asin(math.sqrt(float(detached(p))))
    except (RuntimeError, TypeError):
        return range(N + 1)
    reach = math.asin(math.sqrt(levels / (N + 1))) + math.sqrt(100 / (N + 1))
    first, last = N * np.sin(np.clip([centre - reach, centre + reach], 0, np.pi / 2)) ** 2
    return range(math.floor(first), math.ceil(last) + 1)


def pays(N: int, levels: int, points: range, signals: int) -> bool:
    """Whether so few rows are cheaper than the whole transform, in time and in memory."""
    if 8 * levels > N + 1 or levels * len(points) > max(_MAX_ROWS * (N + 1), 2**22):
        return False
    return costs.recurrence(levels, len(points), signals) < costs.quickest(N + 1, signals)


def rows(N: int, p: Tensor, levels: int, points: range) -> Tensor:
    """Return Y[n, k] for n < levels, and for the points k of their ``support``."""

    def constant(values: np.ndarray) -> Tensor:
        return convert(values, "float64", like=p)

    xp, mirrored = library(p), p > 0.5
    grid = np.arange(points.start, points.stop, dtype=float)
    peaks = _stirling_rest(np.array(float(N))) - _stirling_rest(grid) - _stirling_rest(N - grid)
    peaks = xp.where(mirrored, constant(peaks[::-1]), constant(peaks))
    k = xp.where(mirrored, constant(N - grid[::-1]), constant(grid))
    p = xp.where(mirrored, 1 - p, p)
    columns = _recurrence(N, p, levels, k, (peaks - _divergence(N, p, k)) / 2)
    corner, n_at_most_k = columns[:levels], constant(np.tri(levels))
    stable = n_at_most_k + k[0] > 0  # all of the corner is, if the points start above 0
    corner = xp.where(stable, corner, corner.T)
    columns = xp.concatenate([corner, columns[levels:]])
    signs = constant(np.resize([1, -1], levels))
    return xp.where(mirrored, reverse(columns) * signs, columns).T


def _recurrence(N: int, p: Tensor, levels: int, k: Tensor, log_first: Tensor) -> Tensor:
    """Return Y[n, k] at [k, n]. Row 0 underflows where later ones do not, so scales stand apart."""
    xp, log_scale = library(log_first), detached(log_first)
    previous, current = 0 * k, xp.exp(log_first - log_scale)
    spread, found = xp.sqrt(p * (1 - p)), []
    for n in range(levels):
        # Only the unstable entries grow past 1, and they must not overflow.
        found.append(current * xp.exp(log_scale * (log_scale < 1)))
        gap = ((n - k) + p * (N - 2 * n)) / spread
        down, up = math.sqrt(n * (N + 1 - n)), math.sqrt((n + 1) * (N - n))
        following = (gap * current - down * previous) / up
        size = detached(abs(current) + abs(following))
        previous, current = current / size, following / size
        log_scale = log_scale + xp.log(size)
    return xp.stack(found, axis=1)


def _divergence(N: int, p: Tensor, k: Tensor) -> Tensor:
    """Return how far the logarithm of the binomial probability of k lies below that for p = k/N.

    Adding up the logarithms of its factors would lose a digit for each digit of N.
    """
    xp, excess = library(p), k - N * p
    below = k * xp.log1p(excess * (k > 0) / (N * p))
    return below + (N - k) * xp.log1p(-excess * (k < N) / (N * (1 - p)))


def _stirling_rest(n: np.ndarray) -> np.ndarray:
    """Return log n! - n log n + n."""
    m = np.maximum(n, 30)
    series = (
        np.log(2 * np.pi * m) / 2 + np.polyval([-1 / 1680, 1 / 1260, -1 / 360, 1 / 12], m**-2) / m
    )
    return np.where(n < 30, scipy.special.gammaln(n + 1) - scipy.special.xlogy(n, n) + n, series)
