"""The filter that flags the part of a state with the energy that the index asks for."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ..operators import Block, Circuit, Counts
from .parities import Polynomial, number, signed_phase, signed_phase_counts
from .schedule import filter_schedule, filter_times
from .signed_evolution import SignedEvolution, turned


def _expected_phase(time: float, num_index: int) -> Polynomial:
    """Return time (n + 1/2), less the bits of n that add whole turns."""
    return number([k for k in range(num_index) if time * 2**k % math.tau], time, offset=0.5)


class LevelFilter(Block):
    """Leave ``bits`` at zero for the part of the seed that has as many quanta as ``index`` says.

    The mode is folded. It ends on the standard spacing, after the quarter turns of its schedule.
    """

    stage = "energy filter"

    @staticmethod
    def circuit(wires: Wires, index: Wires, bits: Wires) -> Circuit:
        sizes = len(wires), len(bits)
        for bit, time, strengths in zip(
            map(Wires, zip(bits)), filter_times(*sizes), filter_schedule(*sizes), strict=True
        ):
            yield qp.Hadamard(bit)
            yield SignedEvolution(wires=wires, control=bit, strengths=strengths)
            yield from signed_phase(_expected_phase(time, len(index)), index[::-1], bit)
            yield qp.Hadamard(bit)
            wires = turned(wires, len(strengths) - 1)

    @staticmethod
    def counts(num_wires: int, num_index: int, num_bits: int) -> Counts:
        yield qp.Hadamard, 2 * num_bits
        for strengths in filter_schedule(num_wires, num_bits):
            yield SignedEvolution.rep(num_wires=num_wires, turns=len(strengths) - 1), 1
        for time in filter_times(num_wires, num_bits):
            yield from signed_phase_counts(_expected_phase(time, num_index))
