"""K(2), switched by a parameter so that a traced or batched order can decide."""

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Block, Circuit, Counts, adjoint_rep
from .common_phase import CommonPhase
from .fourier import ReversedQFT, fourier_addition


class GridReversal(Block):
    """Map l to N - l modulo the register's size if ``switch`` is 1, and do nothing if it is 0."""

    stage = "reversal"
    num_params = 1
    ndim_params = (0,)
    cancelling = (ReversedQFT,)

    @staticmethod
    def circuit(switch: Tensor, wires: Wires, N: int) -> Circuit:
        yield from (qp.RX(np.pi * switch, [wire]) for wire in wires)  # the complement, -l - 1
        phase = np.pi * len(wires)
        if 2 ** len(wires) > N + 1:
            angles = fourier_addition(N + 1, len(wires)).tolist()
            yield ReversedQFT(wires=wires)
            yield from (qp.RZ(a * switch, [wire]) for a, wire in zip(angles, wires, strict=True))
            yield qp.adjoint(ReversedQFT(wires=wires))
            phase += sum(angles)
        yield CommonPhase(phase / 2 * switch, wires[:1])

    @staticmethod
    def counts(num_wires: int, N: int) -> Counts:
        yield from [(qp.RX, num_wires), (CommonPhase.rep(), 1)]
        if 2**num_wires > N + 1:
            fourier = ReversedQFT.rep(num_wires=num_wires)
            yield from [(fourier, 1), (qp.RZ, num_wires), (adjoint_rep(fourier), 1)]

    @staticmethod
    def fixed_rotations(num_wires: int, N: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation, when it is switched on."""
        angles = fourier_addition(N + 1, num_wires).tolist() if 2**num_wires > N + 1 else []
        return num_wires * [("RX", np.pi)] + [("RZ", angle) for angle in angles]
