"""The Fourier transform on whole points, by additions to the ramp."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ...operators import Block, Circuit, Counts
from ..half_grid import HalfGridQFT, half_step, half_step_counts, unfold


class AddedQFT(Block):
    """Apply ``CenteredQFT`` without its swaps, to two or more wires.

    That is ``ReversedQFT`` between flips of the top bit. A ramp of one more wire makes it exact.
    """

    stage = "Fourier transforms"

    @staticmethod
    def circuit(wires: Wires, ramp: Wires, scratch: Wires) -> Circuit:
        # Whole points lie half a spacing below the half-integer ones, before and after.
        yield from half_step(wires, ramp, scratch)
        yield HalfGridQFT(wires=wires, ramp=ramp, scratch=scratch)
        yield from unfold(wires[::-1])
        yield from half_step(wires[::-1], ramp, scratch)
        yield qp.GlobalPhase(-math.pi / 2 ** (len(wires) + 1))

    @staticmethod
    def counts(num_wires: int, num_ramp: int) -> Counts:
        yield from 2 * list(half_step_counts(num_wires, num_ramp))
        yield HalfGridQFT.rep(num_wires=num_wires, num_ramp=num_ramp), 1
        yield from [(qp.CNOT, num_wires - 1), (qp.GlobalPhase, 1)]
