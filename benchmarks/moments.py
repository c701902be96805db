"""The accuracy of the moments beside the usual recurrence, and the time of low ones."""

import functools
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
import scipy.stats

from qkt_pl import kravchuk_moments
from tests.reference import exact_function

from ._report import machine, rounded, table
from .everyday import race
from .workloads import signals


def by_recurrence(N: int, p: float) -> np.ndarray:
    """Return Y by the three-term recurrence in n, run over the whole grid."""
    k = np.arange(N + 1)
    rows = [0 * k, np.sqrt(scipy.stats.binom.pmf(k, N, p))]
    for n in range(N):
        gap = (n - k + p * (N - 2 * n)) / np.sqrt(p * (1 - p))
        rows.append(
            (gap * rows[-1] - np.sqrt(n * (N + 1 - n)) * rows[-2]) / np.sqrt((n + 1) * (N - n))
        )
    return np.array(rows[1:])


def accuracy() -> Iterator[list[object]]:
    for N, p in [(50, "0.3"), (100, "0.3"), (30, "1e-6")]:
        grid, weight = range(N + 1), Fraction(p)
        exact = [[(-1) ** n * exact_function(N, n, k, weight) for k in grid] for n in grid]
        found = kravchuk_moments(np.eye(N + 1), float(p), axes=0), by_recurrence(N, float(p))
        yield [N, p, *(f"{np.abs(Y - exact).max():.0e}" for Y in found)]


def speed(counts: tuple[int | None, ...]) -> list[str]:
    x = signals(2**20)
    real = x.real.copy()
    calls = [functools.partial(kravchuk_moments, real, levels=levels) for levels in counts]
    fft, *times = race(lambda _: np.fft.fft(x), *calls, rounds=3)
    return ["Time, in FFTs of that length", *(rounded(seconds / fft, 2) for seconds in times)]


def main() -> None:
    machine()
    table("Largest error of an entry of Y", ["N", "p", "Ours", "Recurrence"], accuracy())
    counts = (4, 16, 64, 256, None)
    table("2^20 points", ["Levels", *(str(count or "all") for count in counts)], [speed(counts)])


if __name__ == "__main__":
    main()
