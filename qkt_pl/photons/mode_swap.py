"""A beam splitter that reflects all or nothing, switched so that a traced angle can decide."""

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Block, Circuit, Counts

_ANGLES = (np.pi / 2, np.pi)  # of the two lowest bits. Four photons get a whole turn.


class ModeSwap(Block):
    """Swap two registers a whole number of ``times``, and give each photon a factor i each time."""

    stage = "reversal"
    num_params = 1
    ndim_params = (0,)
    cancelling = (qp.CNOT, qp.Hadamard)

    @staticmethod
    def circuit(times: Tensor, wires: Wires, other_wires: Wires) -> Circuit:
        for mode in (wires, other_wires):
            for wire, angle in zip(reversed(mode), _ANGLES, strict=False):
                yield qp.PhaseShift(angle * times, [wire])
        half = np.pi / 2 * times
        for wire, other in zip(wires, other_wires, strict=True):
            # The middle CNOT of a swap, as phases on both wires and on their parity.
            outer, parity = [qp.CNOT([other, wire]), qp.Hadamard([other])], [wire, other]
            yield from [*outer, qp.PhaseShift(half, [wire]), qp.PhaseShift(half, [other])]
            yield from [
                qp.CNOT(parity),
                qp.PhaseShift(-half, [other]),
                qp.CNOT(parity),
                *outer[::-1],
            ]

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield from [(qp.CNOT, 4 * num_wires), (qp.Hadamard, 2 * num_wires)]
        yield qp.PhaseShift, len(ModeSwap.fixed_rotations(num_wires))

    @staticmethod
    def fixed_rotations(num_wires: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation, for one swap."""
        angles = 2 * _ANGLES[:num_wires] + num_wires * (np.pi / 2, np.pi / 2, -np.pi / 2)
        return [("PhaseShift", angle) for angle in angles]
