"""The paper's V1, which turns a grid point into the occupations of two modes."""

import math

import pennylane as qp
from pennylane.wires import Wires, WiresLike

from ..operators import Block, Circuit, Counts, adjoint_rep, registers
from .fourier import ReversedQFT, fourier_addition


class Subtractor(Block):
    r"""The first step of ``QKT``, which writes N - l beside each grid point l.

    .. math:: |l\rangle|0\rangle \mapsto |l\rangle|N - l\rangle

    The target must start at zero. The circuit is Draper's subtractor, which works between Fourier
    transforms. If N + 1 is a power of two it needs none, since N - l is then the complement of l.

    Args:
        wires: the register that holds l, top bit first.
        target_wires: the register that receives N - l.
        N: the last grid point. None means the largest that fits on ``wires``.

    Example:
        >>> @qp.qnode(qp.device("default.qubit"))
        ... def circuit():
        ...     qp.BasisState([0, 0, 1], wires=[0, 1, 2])
        ...     Subtractor([0, 1, 2], [3, 4, 5], N=4)
        ...     return qp.probs([3, 4, 5])
        >>> int(circuit().argmax())
        3
    """

    stage = "subtraction"

    def __init__(self, wires: WiresLike, target_wires: WiresLike, N: int | None = None) -> None:
        wires = registers.register("wires", wires)
        N = registers.grid_size(N, wires)
        target_wires = registers.register("target_wires", target_wires, minimum=N.bit_length())
        registers.disjoint(wires=wires, target_wires=target_wires)
        super().__init__(wires=wires, target_wires=target_wires, N=N)

    @staticmethod
    def circuit(wires: Wires, target_wires: Wires, N: int) -> Circuit:
        bits = N.bit_length()
        source, target = wires[-bits:], target_wires[-bits:]
        if 2**bits == N + 1:
            for control, wire in zip(source, target, strict=True):
                yield qp.X([wire])
                yield qp.CNOT([control, wire])
            return
        for wire, angle in zip(target, fourier_addition(N, bits), strict=True):
            yield qp.Hadamard([wire])
            yield qp.PhaseShift(angle, [wire])
        for power, control in enumerate(reversed(source)):
            angles = fourier_addition(2**power, bits)
            for i in range(bits - power):  # on the other wires the phase is a whole turn
                yield qp.ControlledPhaseShift(-angles[i], [control, target[i]])
        yield qp.adjoint(ReversedQFT(wires=target))

    @staticmethod
    def counts(N: int) -> Counts:
        bits = N.bit_length()
        if 2**bits == N + 1:
            yield from [(qp.X, bits), (qp.CNOT, bits)]
            return
        yield from [(qp.Hadamard, bits), (qp.PhaseShift, bits)]
        yield qp.ControlledPhaseShift, bits * (bits + 1) // 2
        yield adjoint_rep(ReversedQFT.rep(num_wires=bits)), 1

    @staticmethod
    def fixed_rotations(N: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        if N & (N + 1) == 0:
            return []
        bits = N.bit_length()
        shifts = [("PhaseShift", angle) for angle in fourier_addition(N, bits).tolist()]
        angles = bits * [-math.pi] + (bits - 1) * [-math.pi / 2]
        return shifts + [("ControlledPhaseShift", angle) for angle in angles]
