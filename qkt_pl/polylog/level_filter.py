"""The filter that flags the part of a state with the energy that the index asks for."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ..operators import Circuit, Counts
from .additions.added_phase import phase, phase_counts
from .additions.ramp import NO_WIRES, TwoFormBlock
from .parities import Polynomial, number
from .schedule import Strengths, filter_schedule, filter_times
from .signed_evolution import EstimatedBit, estimation, evolution_counts


def _expected_phase(time: float, num_index: int) -> Polynomial:
    """Return time (n + 1/2), less the bits of n that add whole turns."""
    return number([k for k in range(num_index) if time * 2**k % math.tau], time, offset=0.5)


class LevelFilter(TwoFormBlock):
    """Leave ``bits`` at zero for the part of the seed that has as many quanta as ``index`` says.

    The mode is folded. It ends on the standard spacing, after the quarter turns of its schedule.
    """

    stage = "energy filter"

    @staticmethod
    def circuit(
        wires: Wires,
        index: Wires,
        bits: Wires,
        *,
        ramp: Wires = NO_WIRES,
        scratch: Wires = NO_WIRES,
    ) -> Circuit:
        def test(bit: Wires, time: float, strengths: Strengths) -> EstimatedBit:
            expected = phase(_expected_phase(time, len(index)), index[::-1], bit, ramp, scratch)
            return EstimatedBit(bit, strengths, [qp.Hadamard(bit)], [*expected, qp.Hadamard(bit)])

        sizes = len(wires), len(bits)
        tests = map(test, map(Wires, zip(bits)), filter_times(*sizes), filter_schedule(*sizes))
        yield from estimation(wires, list(tests), ramp, scratch)

    @staticmethod
    def counts(num_wires: int, num_index: int, num_bits: int, num_ramp: int) -> Counts:
        yield qp.Hadamard, 2 * num_bits
        yield from evolution_counts(num_wires, filter_schedule(num_wires, num_bits), num_ramp)
        for time in filter_times(num_wires, num_bits):
            yield from phase_counts(_expected_phase(time, num_index), num_ramp)
