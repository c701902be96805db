"""Inverse phase estimation, which clears the index once the mode holds the same number."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ..blocks.exact_rotation import rotation, rotation_counts
from ..blocks.fourier import ReversedQFT
from ..operators import Circuit, Counts, adjoint_rep
from .additions.added_fourier import AddedQFT
from .additions.ramp import NO_WIRES, TwoFormBlock
from .half_grid import HalfGridQFT, WholeGridQFT, unfold
from .schedule import erasure_times, num_turns, schedule
from .signed_evolution import EstimatedBit, estimation, evolution_counts, turned


class IndexErasure(TwoFormBlock):
    """Map |psi_n>|n> to |psi_n>|0>, with no phase that depends on n."""

    stage = "index erasure"

    @staticmethod
    def circuit(
        wires: Wires, index: Wires, *, ramp: Wires = NO_WIRES, scratch: Wires = NO_WIRES
    ) -> Circuit:
        adders = {"ramp": ramp, "scratch": scratch}
        times = erasure_times(len(index))
        chirps = schedule(times)
        # Each evolution leaves the phase exp(-i time n) on both branches of its control, and each
        # pair of quarter turns (-1)^n.
        for time, wire in zip(times, index[::-1], strict=True):
            yield rotation(qp.PhaseShift, -time, [wire])
        if _lacks_sign(num_turns(chirps)):
            yield qp.Z(index[-1:])
        if ramp and len(index) > 1:
            yield from [qp.X(index[:1]), AddedQFT(wires=index, **adders), qp.X(index[-1:])]
        else:
            yield ReversedQFT(wires=index)

        mode = wires[::-1]
        yield qp.adjoint(WholeGridQFT(wires=mode, **adders))
        if num_turns(chirps) % 2:  # so that the wires end in their order
            yield from unfold(mode)
            yield HalfGridQFT(wires=mode, **adders)
            mode = mode[::-1]
        bits = [  # the rotation removes the zero-point energy
            EstimatedBit(wire, strengths, [], [rotation(qp.RZ, -time, wire), qp.Hadamard(wire)])
            for wire, time, strengths in zip(map(Wires, zip(index)), times, chirps, strict=True)
        ]
        yield from estimation(mode, bits, ramp, scratch)
        yield WholeGridQFT(wires=turned(mode, num_turns(chirps)), **adders)

    @staticmethod
    def counts(num_wires: int, num_index: int, num_ramp: int) -> Counts:
        times, sizes = erasure_times(num_index), {"num_wires": num_wires, "num_ramp": num_ramp}
        chirps, regrid = schedule(times), WholeGridQFT.rep(**sizes)
        for gate in (qp.PhaseShift, qp.RZ):
            yield from rotation_counts(gate, [-time for time in times])
        if _lacks_sign(num_turns(chirps)):
            yield qp.Z, 1
        if num_ramp and num_index > 1:
            yield from [(qp.X, 2), (AddedQFT.rep(num_wires=num_index, num_ramp=num_ramp), 1)]
        else:
            yield ReversedQFT.rep(num_wires=num_index), 1
        yield from [(qp.Hadamard, num_index), (adjoint_rep(regrid), 1), (regrid, 1)]
        if num_turns(chirps) % 2:
            yield from [(qp.CNOT, num_wires - 1), (HalfGridQFT.rep(**sizes), 1)]
        yield from evolution_counts(num_wires, chirps, num_ramp)


def _lacks_sign(turns: int) -> bool:
    """Whether (-1)^n remains. The times add up to nearly a half turn, which counts as one pair."""
    return math.ceil(turns / 2) % 2 == 0
