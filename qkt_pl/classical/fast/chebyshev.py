"""exp(i time S) as a Chebyshev series in S, which is short where N times the time is small."""

import numpy as np
import scipy.sparse
import scipy.special

from ..functions import couplings


def num_terms(N: int, time: float) -> int:
    """Return how many Jacobi-Anger weights are above rounding."""
    argument = abs(time) * N / 2
    return int(argument + 12 * argument ** (1 / 3)) + 6


def evolve(x: np.ndarray, time: float) -> None:
    """Apply exp(i time S) to complex rows in place."""
    N = x.shape[-1] - 1
    m = np.arange(num_terms(N, time))
    weights = np.where(m, 2, 1) * (-1) ** (m // 2) * scipy.special.jv(m, time * N / 2)
    doubled = scipy.sparse.diags_array([4 * couplings(N) / N] * 2, offsets=[-1, 1])
    for row in x:  # one vector at a time stays in the processor's cache
        even, odd = _series(doubled, row.real, weights)
        if row.imag.any():
            more = _series(doubled, row.imag, weights)
            even -= more[1]
            odd += more[0]
        row.real, row.imag = even, odd


def _series(doubled: scipy.sparse.sparray, x: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Sum the weighted T_m(2S/N) x for a real x: the even terms, and the odd ones less their i."""
    term = x.astype(float)
    following, sums = doubled @ term / 2, np.zeros((2, len(x)))
    for m, weight in enumerate(weights):  # in place where possible: memory traffic sets the speed
        after = doubled @ following
        after -= term
        term *= weight
        sums[m % 2] += term
        term, following = following, after
    return sums
