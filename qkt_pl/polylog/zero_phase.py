"""A phase on the all-zero state of a register."""

import pennylane as qp
from pennylane.wires import Wires

from ..operators import Block, Circuit, Counts
from .reversible import UNDO_AND


def zero_ladder(wires: Wires, scratch: Wires, undo: bool = False) -> Circuit:
    """Flip ``wires``, and set ``scratch[i]`` if the first i + 2 of them were all zero."""
    products = [wires[0], *scratch]
    rungs = [[products[i], wire, products[i + 1]] for i, wire in enumerate(wires[1:])]
    if undo:
        yield from (qp.adjoint(qp.TemporaryAND(rung)) for rung in reversed(rungs))
    yield from (qp.X([wire]) for wire in wires)
    if not undo:
        yield from map(qp.TemporaryAND, rungs)


def ladder_counts(num_wires: int) -> Counts:
    """Count the gates of a ladder and of its undoing."""
    yield from [(qp.X, 2 * num_wires), (qp.TemporaryAND, num_wires - 1)]
    yield UNDO_AND, num_wires - 1


class ZeroPhase(Block):
    """Multiply |0...0> on two or more wires by exp(i angle).

    With one scratch wire fewer than ``wires``, at zero, the cost is linear. With none it is one
    multi-controlled gate, which suits a simulator.
    """

    cancelling = (qp.X, qp.TemporaryAND)

    @staticmethod
    def circuit(wires: Wires, scratch: Wires, angle: float) -> Circuit:
        if scratch:
            yield from zero_ladder(wires, scratch)
            yield qp.PhaseShift(angle, [scratch[len(wires) - 2]])
            yield from zero_ladder(wires, scratch, undo=True)
        else:
            yield from (qp.X([wire]) for wire in wires)
            yield qp.ctrl(qp.PhaseShift(angle, wires[-1:]), wires[:-1])
            yield from (qp.X([wire]) for wire in wires)

    @staticmethod
    def counts(num_wires: int, num_scratch: int) -> Counts:
        if num_scratch:
            yield from [*ladder_counts(num_wires), (qp.PhaseShift, 1)]
        else:
            yield qp.X, 2 * num_wires
            yield qp.decomposition.controlled_resource_rep(qp.PhaseShift, {}, num_wires - 1), 1
