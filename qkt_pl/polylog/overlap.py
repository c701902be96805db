"""The overlap of the seed with psi_n, which the damping must know to about half a percent.

For a large n it depends only on how far the box reaches beside the turning point. For a small n the
part of the box past the turning point adds to it, and there it is computed from the seed itself.
"""

import numpy as np
import scipy.fft
import scipy.special

from ..classical.oscillator import hermite_samples, spacing
from .angle_program import SEED_SCALE, angle_program, box_wires

RUNS = 256  # the most overlaps that are listed for one bit length of n
COMPUTED_BITS = 8  # up to this length every level is computed
CORRECTED_BITS = 11  # up to this one, KNOTS pairs of computed levels correct the formula
KNOTS = 32


def seed_vectors(num_wires: int, index_bits: int, levels: np.ndarray) -> np.ndarray:
    """Return the undamped seed of each level, at the positive points of the filter's first grid.

    The levels share a bit length. A row has the norm of the whole mirrored state.
    """
    half = 2 ** (box_wires(num_wires, int(levels[0]).bit_length()) - 1)
    angles = angle_program(num_wires, index_bits).box_angles(levels, half)
    options = {"type": 4, "n": 2 ** (num_wires - 1), "norm": "ortho"}
    even, odd = scipy.fft.dct(np.cos(angles), **options), scipy.fft.dst(np.sin(angles), **options)
    return (even + odd) / np.sqrt(2 * half)


def octave_overlaps(num_wires: int, index_bits: int, length: int) -> np.ndarray:
    """Return the overlap in the middle of equal runs of the levels that have this bit length."""
    first = 2**length // 2
    if length <= COMPUTED_BITS:
        return _computed(num_wires, index_bits, np.arange(first, 2**length))
    middles = first * (1 + (np.arange(RUNS) + 0.5) / RUNS) - 0.5
    overlaps = _formula(num_wires, length, middles)
    if length <= CORRECTED_BITS:
        knots = np.linspace(first, 2 * first - 2, KNOTS).round().astype(int)
        pairs = (knots[:, None] + [0, 1]).ravel()  # even and odd levels differ a little
        ratios = _computed(num_wires, index_bits, pairs) / _formula(num_wires, length, pairs)
        overlaps *= np.interp(middles, knots + 0.5, ratios.reshape(-1, 2).mean(axis=1))
    return overlaps


def _formula(num_wires: int, length: int, levels: np.ndarray) -> np.ndarray:
    """Return the overlap of the box with the WKB amplitude, times a fitted factor near 1."""
    edge = 2.0 ** (box_wires(num_wires, length) - 1) * SEED_SCALE * spacing(num_wires)
    reach = edge / np.sqrt(2 * levels + 1)
    u = np.minimum(reach, 1)
    area = u * scipy.special.hyp2f1(0.25, 0.5, 1.5, u**2)  # the integral of (1 - u^2)^(-1/4)
    # Rounding in the arithmetic takes a little, and the box past the turning point adds.
    past = (reach - u) * levels ** (2 / 3)  # in widths of the Airy function
    factor = 0.998 + 0.7 * past / (past + 1.5) / np.sqrt(levels)
    return factor * area / np.sqrt(np.pi / 2 * reach)


def _computed(num_wires: int, index_bits: int, levels: np.ndarray) -> np.ndarray:
    """Return the overlaps of levels of one bit length, on a grid no finer than they need."""
    enough = max(8, int(levels[0]).bit_length() + 2)
    num_wires -= max(0, num_wires - enough) // 2 * 2  # two wires fewer keep the box as it is
    x = (np.arange(2 ** (num_wires - 1)) + 0.5) * spacing(num_wires) / SEED_SCALE
    seeds = seed_vectors(num_wires, min(index_bits, 17), levels)  # longer words change nothing
    return np.sum(seeds * hermite_functions(levels, x), axis=1)


def hermite_functions(levels: np.ndarray, x: np.ndarray) -> np.ndarray:
    """Return psi_n(x) as a row of norm 1, for each of the ascending levels."""
    rows = np.zeros((len(levels), len(x)))
    near = np.abs(x) < np.sqrt(2 * levels[-1] + 1) + 12
    rows[:, near] = hermite_samples(levels.tolist(), x[near], rescale_every=32)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)
