"""A global phase, which a control makes visible."""

from typing import Any

import pennylane as qp
from pennylane.pauli import PauliSentence
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Circuit, Counts, PhaseBlock
from ..operators.diagonal_sum import ONE
from ..operators.workarounds.gates import global_phase


class CommonPhase(PhaseBlock):
    """Multiply the state by exp(i angle)."""

    stage = "global phase"

    @staticmethod
    def circuit(angle: Tensor, wires: Wires) -> Circuit:
        yield from global_phase(angle, wires)

    @staticmethod
    def counts() -> Counts:
        yield from [(qp.RZ, 1), (qp.U1, 1)]

    def exponent(self) -> PauliSentence:
        return ONE

    def controlled_steps(self) -> Circuit:
        yield qp.GlobalPhase(-self.data[0])

    @classmethod
    def controlled_parts(cls, **_: Any) -> dict[Any, int]:
        return {qp.GlobalPhase: 1}
