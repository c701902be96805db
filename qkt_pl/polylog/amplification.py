"""Fixed-point amplitude amplification of the filtered seed, in its QSVT form."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ..blocks.common_phase import CommonPhase
from ..blocks.exact_rotation import rotation, rotation_counts
from ..operators import Block, Circuit, Counts, adjoint_rep
from .damping import DAMPING_BITS, DampingLookup
from .half_grid import WholeGridQFT
from .level_filter import LevelFilter
from .orbit_seed import OrbitSeed
from .phase_factors import MAX_DEGREE, reflection_angles
from .schedule import filter_schedule, num_turns
from .signed_evolution import turned
from .zero_phase import ZeroPhase


class FixedPointAmplification(Block):
    """Map |0>|n> on the mode and the index to +|psi_n>|n>. Other wires start and end at zero."""

    stage = "amplification"
    cancelling = (DampingLookup,)

    @staticmethod
    def circuit(
        wires: Wires, index: Wires, flag: Wires, bits: Wires, scratch: Wires, degree: int
    ) -> Circuit:
        turns = _turns(len(wires), len(bits))
        num_angle = _angle_wires(len(wires), len(bits), len(scratch))
        mode, angle, free = turned(wires, turns), scratch[:num_angle], scratch[num_angle:]
        lookup = [DampingLookup(wires=index, scratch=scratch, grid=len(wires))] if angle else []
        forwards = [
            OrbitSeed(wires=mode[::-1], index=index, flag=flag, angle=angle, scratch=free),
            LevelFilter(wires=mode, index=index, bits=bits),
        ]
        angles, missing_phase = reflection_angles(min(degree, MAX_DEGREE))

        yield from lookup + forwards
        for on_target, on_start in zip(angles[::2], angles[1::2], strict=True):
            yield ZeroPhase(wires=flag + bits, scratch=free, angle=on_target)
            yield from map(qp.adjoint, reversed(forwards))
            yield ZeroPhase(wires=wires + flag + bits, scratch=free, angle=on_start)
            yield from forwards
        yield from map(qp.adjoint, lookup)
        yield WholeGridQFT(wires=wires[::-1])
        for wire, phase in zip(index[::-1], _unturn(turns), strict=False):
            yield rotation(qp.PhaseShift, phase, [wire])
        yield CommonPhase(missing_phase, flag)

    @staticmethod
    def counts(
        num_wires: int, num_index: int, num_bits: int, num_scratch: int, degree: int
    ) -> Counts:
        rounds = min(degree, MAX_DEGREE) // 2
        num_angle = _angle_wires(num_wires, num_bits, num_scratch)
        sizes, free = {"num_wires": num_wires, "num_index": num_index}, num_scratch - num_angle
        if num_angle:
            lookup = DampingLookup.rep(num_wires=num_index, grid=num_wires)
            yield from [(lookup, 1), (adjoint_rep(lookup), 1)]
        for block in (
            OrbitSeed.rep(**sizes, num_angle=num_angle, num_scratch=free),
            LevelFilter.rep(**sizes, num_bits=num_bits),
        ):
            yield from [(block, rounds + 1), (adjoint_rep(block), rounds)]
        for width in (1 + num_bits, num_wires + 1 + num_bits):
            yield ZeroPhase.rep(num_wires=width, num_scratch=free), rounds
        yield from [(WholeGridQFT.rep(num_wires=num_wires), 1), (CommonPhase.rep(), 1)]
        yield from rotation_counts(qp.PhaseShift, _unturn(_turns(num_wires, num_bits))[:num_index])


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
