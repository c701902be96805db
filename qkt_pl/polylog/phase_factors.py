"""Phases that amplify every overlap in a range to +1, with no phase left over.

The polynomial is real and odd, and touches 1 at k Chebyshev nodes in the squared overlap. Its
degree is 4k - 1. Yoder, Low and Chuang's sequence is half as long, but leaves a phase that depends
on the overlap, and so on the level.
"""

import functools
import math
from collections.abc import Callable

import numpy as np

# Every seed is damped to OVERLAP, within the relative TOLERANCE. Its square must be near 1/2 or
# above, which keeps the polynomial within [-1, 1].
OVERLAP = 0.7
TOLERANCE = 0.0115
MAX_DEGREE = 23  # for stored blocks, which may ask for more. Its error is 3e-12.

_MIDDLE = OVERLAP**2 * (1 + TOLERANCE**2)
_HALF_RANGE = 2 * OVERLAP**2 * TOLERANCE
ONE_ROUND_OVERLAP = math.sqrt(_MIDDLE)  # the one node of degree 3, which is amplified exactly


def amplification_error(degree: int) -> float:
    """Bound the distance from the target state, for overlaps in the range.

    docs/error_budget.md derives this from the integral in ``_polynomial``.
    """
    k = (degree + 1) // 4
    factor = 2 * math.comb(4 * k, 2 * k) / 16**k / (1 - 2 * TOLERANCE)
    return math.sqrt(factor) / math.cosh(k * math.acosh(_MIDDLE / _HALF_RANGE))


@functools.cache
def reflection_angles(degree: int) -> tuple[tuple[float, ...], float]:
    """Return the degree - 1 phases of the reflections, and the phase that the whole lacks."""
    count = (degree + 1) // 4
    nodes = np.sqrt(_MIDDLE + _HALF_RANGE * np.cos((np.arange(count) + 0.5) * np.pi / count))
    points = np.cos((np.arange(2 * count) + 0.5) * np.pi / (4 * count))
    values = _polynomial(points, nodes)

    def polynomial_gap(phases: np.ndarray) -> np.ndarray:
        return _response(phases, points)[0].real

    def leakage(phases: np.ndarray) -> np.ndarray:
        return np.concatenate(_response(phases, nodes), axis=-1).imag

    # Newton's method on the polynomial converges from this start, but resolves only the square of
    # the error. The leakage is linear in it.
    half = np.r_[np.pi / 4, np.zeros(2 * count - 1)]
    half = _newton(polynomial_gap, values, half, steps=20)
    half = _newton(leakage, np.zeros(2 * count), half, steps=10)

    # From rotations exp(i arccos(a) X) to the reflections that the circuit has.
    inner = np.r_[half[1:], half[:0:-1]] - np.pi / 2
    return tuple(2 * inner), float((degree - 1) * np.pi / 2 + 2 * half[0] - inner.sum())


def _polynomial(a: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """Return a q(a^2), where q matches y^(-1/2) and its slope at the squared nodes.

    y^(-1/2) is an integral of 1 / (y + t^2), whose interpolation error has a closed form.
    """
    t_squared = np.tan((np.arange(400) + 0.5) * np.pi / 800) ** 2
    ratios = (a[:, None, None] ** 2 - nodes**2) / (t_squared[:, None] + nodes**2)
    kept = 1 - np.prod(ratios**2, axis=-1)
    return a * np.mean(kept * (1 + t_squared) / (a[:, None] ** 2 + t_squared), axis=-1)


def _response(phases: np.ndarray, a: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the first row of the signal-processing product, for each row of phases and each a."""
    turns = np.exp(1j * phases.T)[..., None]
    sine = 1j * np.sqrt(1 - a**2)
    u, v = turns[0], np.zeros(1)
    for turn in turns[1:]:
        u, v = (a * u + sine * v) * turn, (sine * u + a * v) / turn
    return u, v


def _newton(
    function: Callable[[np.ndarray], np.ndarray], target: np.ndarray, half: np.ndarray, steps: int
) -> np.ndarray:
    """Solve function(phases) = target over mirror-symmetric phases, given by their first half."""
    size = len(half)
    shifts = np.vstack([np.zeros(2 * size), np.pi / 2 * np.eye(2 * size)])  # exact derivatives
    for _ in range(steps):
        value, *slopes = function(np.r_[half, half[::-1]] + shifts)
        jacobian = np.add(slopes[:size], slopes[: size - 1 : -1]).T
        half = half + np.linalg.lstsq(jacobian, target - value, rcond=1e-11)[0]
    return half
