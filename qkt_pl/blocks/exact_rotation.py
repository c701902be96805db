"""Rotations that need no synthesis, marked so that a count without angles can tell them apart."""

import math
from collections import Counter
from collections.abc import Iterable

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from ..operators import Block, Circuit, Counts
from ..operators.counts.gates import eighths


class ExactRotation(Block):
    """The one-wire rotation named ``gate``, by ``steps`` eighths of a turn: one T gate or none."""

    @staticmethod
    def circuit(wires: Wires, gate: str, steps: int) -> Circuit:
        yield getattr(qp, gate)(steps * math.pi / 4, wires)

    @staticmethod
    def counts(gate: str, steps: int) -> Counts:
        yield getattr(qp, gate), 1

    @staticmethod
    def fixed_rotations(gate: str, steps: int) -> list[tuple[str, float]]:
        """Return the gate and its angle."""
        return [(gate, steps * math.pi / 4)]


def rotation(gate: type[Operator], angle: float, wire: WiresLike) -> Operator:
    """Return a rotation by a constant angle, marked if it is exact."""
    if (steps := eighths(angle)) is None:
        return gate(angle, wire)
    return ExactRotation(wires=Wires(wire), gate=gate.__name__, steps=steps)


def rotation_counts(gate: type[Operator], angles: Iterable[float]) -> Counts:
    """Count what ``rotation`` returns for these angles."""
    for steps, number in Counter(map(eighths, angles)).items():
        yield gate if steps is None else ExactRotation.rep(gate=gate.__name__, steps=steps), number
