"""The base of the blocks of trainable phases, and the generator that their gates add up to."""

from collections.abc import Hashable
from typing import ClassVar

import pennylane as qp
from pennylane.operation import Operator
from pennylane.pauli import PauliSentence

from .block import Block
from .diagonal_sum import DiagonalSum, projector
from .recording import unrecorded


class PhaseBlock(Block):
    """exp(i t G) for a diagonal G: phases by multiples of t, between gates that permute the states.

    Gradients and metrics that ask for a generator see the block as one gate. G is a sum of Z words,
    which every device measures in one circuit.
    """

    stage = "phases"
    # The block is diagonal, so its CNOTs undo each other, with or without its X gates.
    cancelling: ClassVar[tuple[type, ...]] = (qp.CNOT,)
    num_params = 1
    ndim_params = (0,)
    has_generator = True

    def generator(self) -> Operator:
        return DiagonalSum.of(self.exponent(), self.wires)

    def exponent(self) -> PauliSentence:
        """Return G, by following what the X and CNOT gates make of each wire's Z."""
        G = PauliSentence()
        with unrecorded():
            Z = {wire: qp.Z([wire]).pauli_rep for wire in self.wires}
            for gate in self.with_parameters(1.0).controlled_steps():
                *controls, target = gate.wires
                if gate.num_params:
                    G += float(gate.data[0]) * _exponent(gate, Z)
                else:
                    Z[target] = Z[controls[0]] @ Z[target] if controls else -1 * Z[target]
        return G


def _exponent(gate: Operator, Z: dict[Hashable, PauliSentence]) -> PauliSentence:
    """Return the generator of a common phase, an RZ, or a phase shift under any controls."""
    if isinstance(gate, PhaseBlock):
        return gate.exponent()
    if isinstance(gate, qp.RZ):
        return -0.5 * Z[gate.wires[0]]
    values = [*getattr(gate, "control_values", ()), 1]
    return projector([Z[wire] for wire in gate.wires], values)
