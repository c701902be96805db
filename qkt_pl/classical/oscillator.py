"""The harmonic oscillator on a grid of 2^g points, and the error of that grid."""

import math
from collections.abc import Sequence

import numpy as np


def spacing(num_wires: int) -> float:
    """Return the distance between grid points. Position and momentum then share one grid."""
    return math.sqrt(2 * math.pi / 2**num_wires)


def grid(num_wires: int) -> np.ndarray:
    """Return the points of a mode."""
    return (np.arange(2**num_wires) - 2 ** (num_wires - 1)) * spacing(num_wires)


def hermite_samples(
    levels: Sequence[int], x: np.ndarray, log_weight: float = 0.0, rescale_every: int = 1
) -> np.ndarray:
    """Return psi_n(x) as a row for each of the ascending levels, with psi_0(0) = exp(log_weight).

    The Gaussian underflows far from the centre, so its logarithm is carried apart. Rescaling less
    often is quicker, and changes the rounding.
    """
    samples = np.empty((len(levels), len(x)))
    rows = dict(zip(levels, samples, strict=True))
    previous, current, log_scale = np.zeros_like(x), np.ones_like(x), -(x**2) / 2 + log_weight
    for n in range(levels[-1] + 1):
        if n in rows:
            rows[n][:] = current * np.exp(log_scale)
        following = math.sqrt(2 / (n + 1)) * x * current - math.sqrt(n / (n + 1)) * previous
        previous, current = current, following
        if n % rescale_every == 0:
            size = np.hypot(previous, current)
            previous, current, log_scale = previous / size, current / size, log_scale + np.log(size)
    return samples


def hermite_isometry(num_wires: int, levels: int) -> np.ndarray:
    """Return the isometry nearest to the sampled Hermite functions, one level a column.

    The samples are only nearly orthonormal. The polar factor mends that and, unlike a QR
    decomposition, keeps the sign of each level.
    """
    weight = math.log(spacing(num_wires) / math.sqrt(math.pi)) / 2
    samples = np.ascontiguousarray(hermite_samples(range(levels), grid(num_wires), weight).T)
    return _polar_factor(samples)


def _polar_factor(matrix: np.ndarray) -> np.ndarray:
    """Run the Newton-Schulz iteration, for singular values between 0 and sqrt(3).

    Nearly all of them equal 1 here, and on such a cluster LAPACK's default SVD can fail.
    """
    for _ in range(50):
        excess = matrix.T @ matrix - np.eye(matrix.shape[1])
        matrix = matrix - matrix @ excess / 2
        if np.abs(excess).max() < 1e-9:  # the step has squared that
            return matrix
    raise ArithmeticError(f"The {matrix.shape[1]} sampled Hermite functions are not independent.")


def fewest_wires(levels: int) -> int:
    """Return the smallest mode whose grid reaches the turning points of the top level."""
    num_wires = 2
    while math.pi * 2**num_wires / 2 < 2 * levels - 1:
        num_wires += 1
    return num_wires


def grid_error(N: int, num_wires: int) -> float:
    """Bound the error of the three shears for N quanta and |order| <= 1.

    The first shear stretches a state by at most 1/cos(pi/8), and what it pushes past the edge of
    the grid is lost. This is the WKB tail of level N there. The factor is fitted:
    ``benchmarks/accuracy.py`` compares it with measured errors.
    """
    energy = 2 * N + 1
    edge = math.cos(math.pi / 8) * math.sqrt(math.pi * 2**num_wires / 2 / energy)
    if edge <= 1:
        return 2.0
    slope = math.sqrt(edge**2 - 1)
    decay = energy * (edge * slope - math.acosh(edge)) / 2
    factor = max(0.86, 2 ** ((num_wires - 7) / 6))
    return min(2.0, factor * math.sqrt(edge / slope / 2**num_wires) * math.exp(-decay))


def wires_for_error(N: int, eps: float) -> int:
    """Return the smallest mode that holds N in binary and whose ``grid_error`` meets eps."""
    num_wires = max(2, N.bit_length())
    while grid_error(N, num_wires) > eps:
        num_wires += 1
    return num_wires
