"""Inverse phase estimation, which clears the index once the mode holds the same number."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ..blocks.exact_rotation import rotation, rotation_counts
from ..blocks.fourier import ReversedQFT
from ..operators import Block, Circuit, Counts, adjoint_rep
from .half_grid import HalfGridQFT, WholeGridQFT, unfold
from .schedule import erasure_times, num_turns, schedule
from .signed_evolution import SignedEvolution, turned


class IndexErasure(Block):
    """Map |psi_n>|n> to |psi_n>|0>, with no phase that depends on n."""

    stage = "index erasure"

    @staticmethod
    def circuit(wires: Wires, index: Wires) -> Circuit:
        times = erasure_times(len(index))
        chirps = schedule(times)
        # Each evolution leaves the phase exp(-i time n) on both branches of its control, and each
        # pair of quarter turns (-1)^n.
        for time, wire in zip(times, index[::-1], strict=True):
            yield rotation(qp.PhaseShift, -time, [wire])
        if _lacks_sign(num_turns(chirps)):
            yield qp.Z(index[-1:])
        yield ReversedQFT(wires=index)

        mode = wires[::-1]
        yield qp.adjoint(WholeGridQFT(wires=mode))
        if num_turns(chirps) % 2:  # so that the wires end in their order
            yield from unfold(mode)
            yield HalfGridQFT(wires=mode)
            mode = mode[::-1]
        for wire, time, strengths in zip(map(Wires, zip(index)), times, chirps, strict=True):
            yield SignedEvolution(wires=mode, control=wire, strengths=strengths)
            yield rotation(qp.RZ, -time, wire)  # removes the zero-point energy
            yield qp.Hadamard(wire)
            mode = turned(mode, len(strengths) - 1)
        yield WholeGridQFT(wires=mode)

    @staticmethod
    def counts(num_wires: int, num_index: int) -> Counts:
        times = erasure_times(num_index)
        chirps, regrid = schedule(times), WholeGridQFT.rep(num_wires=num_wires)
        for gate in (qp.PhaseShift, qp.RZ):
            yield from rotation_counts(gate, [-time for time in times])
        if _lacks_sign(num_turns(chirps)):
            yield qp.Z, 1
        yield from [(ReversedQFT.rep(num_wires=num_index), 1), (qp.Hadamard, num_index)]
        yield from [(adjoint_rep(regrid), 1), (regrid, 1)]
        if num_turns(chirps) % 2:
            yield from [(qp.CNOT, num_wires - 1), (HalfGridQFT.rep(num_wires=num_wires), 1)]
        for strengths in chirps:
            yield SignedEvolution.rep(num_wires=num_wires, turns=len(strengths) - 1), 1


def _lacks_sign(turns: int) -> bool:
    """Whether (-1)^n remains. The times add up to nearly a half turn, which counts as one pair."""
    return math.ceil(turns / 2) % 2 == 0
