"""Evolutions of the oscillator as chirps and Fourier transforms, in plain numbers.

With C = exp(-i tan(t) x^2 / 2), the product C F C is i^n exp(-i t (n + 1/2)), if the Fourier
transform F takes a grid of s times the standard spacing to one of cos(t) / s times. That holds for
both signs of t, so a control wire can pick the direction of time by the sign of the chirps alone.
"""

import math
from collections.abc import Sequence

from .angle_program import SEED_SCALE

MAX_STEP = math.pi / 8  # a longer step narrows the grid more than the QKT's own shears do

Strengths = tuple[float, ...]


def schedule(times: Sequence[float], scale: float = 1) -> list[Strengths]:
    """Return the chirps of each evolution, for a first grid of ``scale`` and a standard last one.

    One Fourier transform stands between neighbouring chirps. The evolution of length ``MAX_STEP``
    takes two unequal steps, which undo the drift of the spacing in all the others.
    """
    steps = [[time / n] * n for time in times for n in [math.ceil(abs(time) / MAX_STEP)]]
    chirps = []
    for i, time in enumerate(times):
        if abs(time) == MAX_STEP:
            needed = 1.0
            for step in reversed([step for later in steps[i + 1 :] for step in later]):
                needed = math.cos(step) / needed
            first = math.atan((needed / scale - math.cos(time)) / math.sin(time))
            steps[i] = [first, time - first]
        strengths = [0.0]
        for step in steps[i]:
            strengths[-1] += math.tan(step) * scale**2
            scale = math.cos(step) / scale
            strengths.append(math.tan(step) * scale**2)
        chirps.append(tuple(strengths))
    return chirps


def num_turns(chirps: Sequence[Strengths]) -> int:
    """Count the Fourier transforms. Each reverses the wires, and leaves the phase i^n."""
    return sum(len(strengths) - 1 for strengths in chirps)


def filter_times(num_wires: int, num_bits: int) -> list[float]:
    """Return the time of each filter bit. A bit passes level m with amplitude cos((m - n) time).

    The seed has the parity of n, and ``num_wires`` binary times remove every other level that the
    grid holds. The corners of the grid's phase space do not evolve as an oscillator. Further bits,
    at short unrelated times, thin out what the seed has there.

    A lone bit filters next to nothing. It serves to take a state to the standard spacing.
    """
    if num_bits == 1:
        return [MAX_STEP]
    golden = (math.sqrt(5) - 1) / 2
    binary = [math.pi / 2**k for k in range(2, num_wires + 2)]
    shortest = min(binary[-1], MAX_STEP / 8)
    spread = min(16, 0.9 * MAX_STEP / shortest)
    extra = [shortest * spread ** (k * golden % 1) for k in range(1, num_bits - num_wires + 1)]
    return binary + extra


def filter_schedule(num_wires: int, num_bits: int) -> list[Strengths]:
    """Return the chirps of each filter bit. The seed's Fourier transform has inverted its scale."""
    return schedule(filter_times(num_wires, num_bits), 1 / SEED_SCALE)


def erasure_times(num_index: int) -> list[float]:
    """Return the evolution time that clears each wire of the index, top bit first."""
    return [-math.pi / 2 ** (num_index - i) for i in range(num_index)]
