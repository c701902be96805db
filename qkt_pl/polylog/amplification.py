"""Fixed-point amplitude amplification of the filtered seed, in its QSVT form."""

import math
from typing import Any

import pennylane as qp
from pennylane.wires import Wires

from ..blocks.common_phase import CommonPhase
from ..blocks.exact_rotation import rotation, rotation_counts
from ..operators import Circuit, Counts, adjoint_rep
from .additions.level_table import LevelTable
from .additions.ramp import NO_WIRES, TwoFormBlock
from .damping import DAMPING_BITS, DampingLookup
from .half_grid import WholeGridQFT
from .level_filter import LevelFilter
from .orbit_seed import OrbitSeed
from .phase_factors import MAX_DEGREE, reflection_angles
from .schedule import filter_schedule, num_turns
from .signed_evolution import turned
from .zero_phase import ZeroPhase


class FixedPointAmplification(TwoFormBlock):
    """Map |0>|n> on the mode and the index to +|psi_n>|n>. Other wires start and end at zero.

    With ``table_bits``, every level has its own damping angle of that many bits.
    """

    stage = "amplification"
    cancelling = (DampingLookup, LevelTable)

    @staticmethod
    def circuit(
        wires: Wires,
        index: Wires,
        flag: Wires,
        bits: Wires,
        scratch: Wires,
        degree: int,
        *,
        ramp: Wires = NO_WIRES,
        table_bits: int = 0,
    ) -> Circuit:
        last_bits = bits[: _last_bits(len(bits), len(ramp))]
        turns = _turns(len(wires), len(last_bits))
        num_angle = table_bits or _angle_wires(len(wires), len(bits), len(scratch))
        mode, angle, free = turned(wires, turns), scratch[:num_angle], scratch[num_angle:]
        kind, options = _lookup(len(wires), table_bits)
        lookup = [kind(wires=index, scratch=scratch, **options)] if angle else []
        seed = OrbitSeed(mode[::-1], index, flag, angle, scratch=free, ramp=ramp)
        full_filter, last_filter = (
            LevelFilter(mode, index, used, ramp=ramp, scratch=free) for used in (bits, last_bits)
        )
        angles, missing_phase = reflection_angles(min(degree, MAX_DEGREE))

        yield from [*lookup, seed]
        for on_target, on_start in zip(angles[::2], angles[1::2], strict=True):
            yield full_filter
            yield ZeroPhase(wires=flag + bits, scratch=free, angle=on_target)
            yield from [qp.adjoint(full_filter), qp.adjoint(seed)]
            yield ZeroPhase(wires=wires + flag + bits, scratch=free, angle=on_start)
            yield seed
        yield from [last_filter, *map(qp.adjoint, lookup)]
        yield WholeGridQFT(wires=wires[::-1], ramp=ramp, scratch=scratch)
        for wire, phase in zip(index[::-1], _unturn(turns), strict=False):
            yield rotation(qp.PhaseShift, phase, [wire])
        yield CommonPhase(missing_phase, flag)

    @staticmethod
    def counts(
        num_wires: int,
        num_index: int,
        num_bits: int,
        num_scratch: int,
        degree: int,
        num_ramp: int,
        table_bits: int,
    ) -> Counts:
        rounds, last_bits = min(degree, MAX_DEGREE) // 2, _last_bits(num_bits, num_ramp)
        num_angle = table_bits or _angle_wires(num_wires, num_bits, num_scratch)
        sizes = {"num_wires": num_wires, "num_index": num_index, "num_ramp": num_ramp}
        free = num_scratch - num_angle
        if num_angle:
            kind, options = _lookup(num_wires, table_bits)
            lookup = kind.rep(num_wires=num_index, **options)
            yield from [(lookup, 1), (adjoint_rep(lookup), 1)]
        seed = OrbitSeed.rep(**sizes, num_angle=num_angle, num_scratch=free)
        for block in (seed, LevelFilter.rep(**sizes, num_bits=num_bits)):
            yield from [(block, rounds), (adjoint_rep(block), rounds)]
        yield from [(seed, 1), (LevelFilter.rep(**sizes, num_bits=last_bits), 1)]
        for width in (1 + num_bits, num_wires + 1 + num_bits):
            yield ZeroPhase.rep(num_wires=width, num_scratch=free), rounds
        yield WholeGridQFT.rep(num_wires=num_wires, num_ramp=num_ramp), 1
        yield CommonPhase.rep(), 1
        yield from rotation_counts(qp.PhaseShift, _unturn(_turns(num_wires, last_bits))[:num_index])


def _lookup(num_wires: int, table_bits: int) -> tuple[Any, dict[str, int]]:
    """Return the block that writes the damping angle, and its options."""
    if table_bits:
        return LevelTable, {"grid": num_wires, "angle_bits": table_bits}
    return DampingLookup, {"grid": num_wires}


def _last_bits(num_bits: int, num_ramp: int) -> int:
    """Return the bits of the last filter, which the form with additions cuts to one.

    By then the mode holds psi_n, which passes any filter. So only its spacing must still change.
    """
    return 1 if num_ramp else num_bits


def _angle_wires(num_wires: int, num_bits: int, num_scratch: int) -> int:
    """Return the scratch that keeps the damping angle, or 0 if the reflections need it all.

    They do only where the index is short beside the mode, so that a table is small.
    """
    return DAMPING_BITS if num_scratch - DAMPING_BITS >= num_wires + num_bits else 0


def _turns(num_wires: int, num_bits: int) -> int:
    """Count the quarter turns from the seed to the result."""
    return num_turns(filter_schedule(num_wires, num_bits)) + 1


def _unturn(turns: int) -> list[float]:
    """Return the phases on the two lowest bits of n that undo i^(n turns)."""
    return [-math.pi / 2 * (turns % 4), -math.pi * (turns % 2)]
