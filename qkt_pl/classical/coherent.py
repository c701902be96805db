"""Spin coherent states: the angles that prepare one, and their overlaps with another state.

With c = cos(theta/2) and s = sin(theta/2), the amplitude of k is sqrt(C(N, k)) c^(N-k) s^k times
exp(i k phi).
"""

import numpy as np
import scipy.special

from .._tensors import Tensor, arctan, column, convert, detached, library

_FLOOR = 1e-12


def branch_angles(theta: Tensor, N: int) -> list[Tensor]:
    """Return for each bit of k, from the top, the RY angle for every value of the bits above it.

    An angle splits a run of points by the norms of its halves. The run from k0 to k1 has the norm
    c^(N-k1) s^k0 r, where r is smooth and positive. Common powers are cancelled beforehand, so the
    angles are smooth at the poles too. Each factor is kept as a tensor near 1 and the logarithm of
    a constant scale, since the powers underflow.
    """
    half = column(theta) / 2
    xp = library(half)
    (c, log_c), (s, log_s) = _split(xp.cos(half)), _split(xp.sin(half))
    size = 2 ** N.bit_length()
    log_r = convert(np.pad(_log_binomials(N), (0, size - N - 1)) / 2, "float64", like=theta)
    r, angles = 0 * log_r + 1, []
    for length in (2**bit for bit in range(N.bit_length())):
        in_upper = np.clip(N + 1 - np.arange(length, size, 2 * length), 0, length)
        in_upper = convert(in_upper, "float64", like=theta)
        log_lower = log_r[..., 0::2] + in_upper * log_c
        lead = (log_r[..., 1::2] + length * log_s - log_lower) * (in_upper > 0)
        rise = lead * (lead > 0)
        lower = r[..., 0::2] * c**in_upper * xp.exp(-rise)
        upper = r[..., 1::2] * s**length * xp.exp(lead - rise) * (in_upper > 0)
        norm = xp.sqrt(lower**2 + upper**2)
        angles.append(2 * _angle(lower / norm, upper / norm))
        r, log_r = _split(norm)
        log_r = log_r + log_lower + rise
    return angles[::-1]


def husimi(x: np.ndarray, thetas: np.ndarray, num_phis: int) -> np.ndarray:
    """Return the probability of each coherent state in a state vector or a density matrix.

    The result is at [theta, phi], for phi spaced evenly from -pi up to before pi.
    """
    N = len(x) - 1
    log_binomials = _log_binomials(N)
    overlaps = np.empty((len(thetas), num_phis))
    for row, p in zip(overlaps, np.sin(thetas / 2) ** 2, strict=True):
        reach = 12 * np.sqrt(N * p * (1 - p)) + 50  # past which the amplitudes are below rounding
        near = slice(max(int(N * p - reach), 0), min(int(N * p + reach), N) + 1)
        k = np.arange(near.start, near.stop)
        logs = log_binomials[near] + scipy.special.xlogy(k, p) + scipy.special.xlogy(N - k, 1 - p)
        amplitudes = np.exp(logs / 2) * (1 - 2 * (k % 2))  # at phi = -pi
        if x.ndim == 1:
            row[:] = np.abs(_fourier_series(amplitudes * x[near], num_phis)) ** 2
        else:
            sums = _diagonal_sums(x[near, near] * np.outer(amplitudes, amplitudes))
            row[:] = 2 * _fourier_series(sums, num_phis).real - sums[0].real
    return overlaps


def _fourier_series(terms: np.ndarray, num_points: int) -> np.ndarray:
    """Return the sum of terms[k] exp(-i k phi) at evenly spaced phi, for any number of terms."""
    folded = np.pad(terms, (0, -len(terms) % num_points)).reshape(-1, num_points).sum(axis=0)
    return np.fft.fft(folded)


def _diagonal_sums(matrix: np.ndarray) -> np.ndarray:
    """Return the sum of the main diagonal, and of each one below it."""
    return np.array([matrix.trace(-offset) for offset in range(len(matrix))])


def _log_binomials(N: int) -> np.ndarray:
    """A running sum keeps the ratios of neighbours accurate, which ``gammaln`` does not."""
    k = np.arange(N)
    log_ratios = np.log((N - k) / (k + 1))  # of C(N, k + 1) to C(N, k)
    return np.concatenate([[0], np.cumsum(log_ratios)])


def _angle(cos: Tensor, sin: Tensor) -> Tensor:
    """Return an angle by the tangent of its half, since Catalyst cannot differentiate arctan2."""
    behind = convert(cos < 0, "float64", like=cos)
    sign = 1 - 2 * behind
    return 2 * arctan(sign * sin / (1 + sign * cos)) + np.pi * behind


def _split(value: Tensor) -> tuple[Tensor, Tensor]:
    """Return a value divided by a constant scale, and the logarithm of that scale."""
    scale = abs(detached(value)).clip(min=_FLOOR)
    return value / scale, library(scale).log(scale)
