"""Phases that are linear in the numbers on registers."""

import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Circuit, Counts, PhaseBlock
from ..operators.gates import phase_shift


class NumberPhases(PhaseBlock):
    """Multiply by exp(i angle factor x), where x is the number on the wires, top bit first."""

    def __init__(self, angle: Tensor, wires: Wires, factor: int) -> None:
        super().__init__(angle, wires=wires, factor=factor)

    @staticmethod
    def circuit(angle: Tensor, wires: Wires, factor: int) -> Circuit:
        for power, wire in enumerate(reversed(wires)):
            yield from phase_shift(factor * 2.0**power * angle, [wire])

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield qp.PhaseShift, num_wires


class FramePhases(NumberPhases):
    """The same where the inverse follows later, so that a control can pass both by."""
