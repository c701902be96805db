"""The polylogarithmic Hermite transform of single levels, followed as vectors on the grid alone.

The seed and the filter together map the start to a vector of length a. Signal processing then acts
as a 2 x 2 rotation that depends on a alone, so the ancillas never need to be stored. The seed's
angles come from the fixed-point program, and every evolution is the circuit's chirps and Fourier
transforms. A state has the parity of n, so its positive half stands for it.
"""

import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import scipy.fft

from qkt_pl.classical.oscillator import spacing
from qkt_pl.polylog.additions.level_table import level_codes
from qkt_pl.polylog.angle_program import SEED_SCALE
from qkt_pl.polylog.damping import damping_angles, damping_unit
from qkt_pl.polylog.overlap import hermite_functions, seed_vectors
from qkt_pl.polylog.phase_factors import reflection_angles
from qkt_pl.polylog.plan import Plan
from qkt_pl.polylog.schedule import (
    Strengths,
    erasure_times,
    filter_schedule,
    filter_times,
    num_turns,
    schedule,
)

BATCH_POINTS = 2**17


class Passage(NamedTuple):
    """For each level: the undamped overlap, and the error if the amplification were perfect."""

    overlaps: np.ndarray
    errors: np.ndarray


def model_errors(plan: Plan, levels: Iterable[int]) -> np.ndarray:
    """Return the distance of each level's output from +psi_n with all work wires at zero.

    For a fault-tolerant plan it is an upper bound, which leaves out the rounding of additions.
    """
    levels = tuple(sorted(levels))
    undamped, errors = passage(plan.num_wires, plan.index_bits, plan.filter_bits, levels)
    a = undamped * damping(plan, levels)
    b = np.sqrt(1 - a**2)
    angles, phase = reflection_angles(plan.degree)
    good, bad = a, b
    for turn in np.exp(1j * np.array(angles)):
        good, bad = a * good * turn + b * bad, b * good * turn - a * bad
    good, bad = good * np.exp(1j * phase), bad * np.exp(1j * phase)
    remainder = abs(good - 1) ** 2 + abs(bad) ** 2
    if not plan.ramp_bits:
        # The perfect output is a unit vector whose overlap with the target is 1 - errors^2 / 2.
        return np.sqrt(remainder + good.real * errors**2)
    # Before the last filter, compare with psi_n itself. A full filter would keep that distance.
    true_overlaps, gaps, later = _without_last_filter(*plan[:3], levels)
    bad_overlaps = (true_overlaps * damping(plan, levels) - a * (1 - gaps**2 / 2)) / b
    squared = remainder + good.real * gaps**2 - 2 * bad.real * bad_overlaps
    return np.sqrt(np.abs(squared)) + later


def damping(plan: Plan, levels: Sequence[int]) -> np.ndarray:
    """Return the factor by which the overlap of each level is damped."""
    if not plan.table_bits:
        return np.cos(damping_angles(plan.num_wires, plan.index_bits, np.array(levels)))
    codes = level_codes(plan.num_wires, plan.index_bits, plan.table_bits)
    return np.cos(damping_unit(plan.table_bits) * codes[list(levels)])


@functools.lru_cache(maxsize=8)
def passage(g: int, r: int, filter_bits: int, levels: tuple[int, ...]) -> Passage:
    """Follow ascending levels through the seed, the filter and the erasure."""
    filtering, erase = _filter(g, filter_bits), _erasure(g, r, levels)
    overlaps, errors = np.zeros((2, len(levels)))
    for rows, n in _batches(g, levels):
        states, _ = _averaged(seed_vectors(g, r, n), n, filtering)
        overlaps[rows] = np.linalg.norm(states, axis=1)
        errors[rows] = erase(states / overlaps[rows, None], rows, n)
    return Passage(overlaps, errors)


def _without_last_filter(g: int, r: int, filter_bits: int, levels: tuple[int, ...]) -> np.ndarray:
    """Return three rows: the seed's overlap with psi_n, and two distances.

    The first is between the filtered seed and the filtered psi_n. The second is the error that the
    filter of one bit and the erasure make on psi_n.
    """
    full, short, erase = _filter(g, filter_bits), _filter(g, 1), _erasure(g, r, levels)
    all_psi = hermite_functions(np.array(levels), _points(g) / SEED_SCALE)
    results = np.zeros((3, len(levels)))
    for rows, n in _batches(g, levels):
        psi, seeds = all_psi[rows], seed_vectors(g, r, n)
        good, _ = _averaged(seeds, n, full)
        good /= np.linalg.norm(good, axis=1, keepdims=True)
        passed, rejected = _averaged(psi, n, full)
        rescaled, lost = _averaged(psi, n, short)
        results[:, rows] = [
            np.sum(seeds * psi, axis=1),
            np.sqrt(np.sum((good - passed) ** 2, axis=1) + rejected),
            np.hypot(erase(rescaled, rows, n), np.sqrt(lost)),
        ]
    return results


def _points(g: int) -> np.ndarray:
    return (np.arange(2 ** (g - 1)) + 0.5) * spacing(g)


def _filter(g: int, bits: int) -> list[tuple]:
    return _evolutions(_points(g), filter_times(g, bits), filter_schedule(g, bits))


def _erasure(g: int, r: int, levels: tuple[int, ...]) -> Callable[..., np.ndarray]:
    """Return a function that erases the index of some levels, and gives their errors."""
    chirps = schedule(erasure_times(r))
    evolutions, targets = _evolutions(_points(g), erasure_times(r), chirps), _targets(g, levels)

    def errors(states: np.ndarray, rows: list[int], n: np.ndarray) -> np.ndarray:
        if num_turns(chirps) % 2:
            states = _fourier(states, n)
        states, lost = _averaged(states, n, evolutions)
        # An odd state is zero at the origin, and an even one comes out zero at the edge.
        states = np.pad(_fourier(states, n, 2), [(0, 0), (1, 0) if n[0] % 2 else (0, 1)])
        return np.sqrt(np.sum((states - targets[rows]) ** 2, axis=1) + lost)

    return errors


def _batches(g: int, levels: Sequence[int]) -> Iterable[tuple[list[int], np.ndarray]]:
    """Yield the positions of levels that share their bit length and their parity, and those."""
    size = max(1, BATCH_POINTS >> g - 1)

    def kind(row: int) -> tuple[int, int]:
        return levels[row].bit_length(), levels[row] % 2

    for _, group in itertools.groupby(sorted(range(len(levels)), key=kind), kind):
        rows = list(group)
        for batch in (rows[start : start + size] for start in range(0, len(rows), size)):
            yield batch, np.array([levels[row] for row in batch])


@functools.lru_cache(maxsize=1)
def _targets(g: int, levels: tuple[int, ...]) -> np.ndarray:
    """Return psi_n on the whole points, from the origin to the edge."""
    psi = hermite_functions(np.array(levels), np.arange(2 ** (g - 1) + 1) * spacing(g))
    psi[:, [0, -1]] /= np.sqrt(2)  # these two have no mirror image
    return psi / np.linalg.norm(psi, axis=1, keepdims=True)


def _evolutions(x: np.ndarray, times: list[float], chirps: list[Strengths]) -> list[tuple]:
    factors = [np.exp(-0.5j * np.outer(strengths, x**2)) for strengths in chirps]
    return list(zip(times, factors, strict=True))


def _fourier(states: np.ndarray, n: np.ndarray, kind: int = 4) -> np.ndarray:
    """Return the Fourier transform over i^n. Kind 4 ends on half points, and 2 on whole ones."""
    transform = scipy.fft.dst if n[0] % 2 else scipy.fft.dct
    result = transform(states, kind, norm="ortho")
    result *= (-1.0) ** (n[:, None] // 2)
    return result


def _averaged(states: np.ndarray, n: np.ndarray, evolutions: list[tuple]) -> tuple:
    """Apply each cos(time (quanta - n)) as the circuit does. Return also the probability lost."""
    lost = np.zeros(len(n))
    for time, (first, *chirps) in evolutions:
        states = states * first
        for chirp in chirps:
            states = _fourier(states, n) * chirp
        states *= np.exp(1j * time * (n[:, None] + 0.5))
        lost += np.sum(states.imag**2, axis=1)
        states = states.real  # the other direction of time gives the conjugate
    return states, lost
