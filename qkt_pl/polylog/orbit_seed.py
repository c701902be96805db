"""A state whose overlap with the Hermite function psi_n is real, and near 0.7 for every n."""

import pennylane as qp
from pennylane.wires import Wires

from ..operators import Circuit, Counts
from .additions.ramp import NO_WIRES, TwoFormBlock
from .angle_program import box_wires
from .box import SeedBox
from .damping import HalfDamping
from .half_grid import HalfGridQFT
from .seed_angle import SeedAngle


class OrbitSeed(TwoFormBlock):
    """From zero, prepare the seed of level ``index`` where ``flag`` is 0, folded and reversed.

    The WKB wave exp(-i angle) on a box covers half of the orbit. A quarter turn brings that half to
    x > 0, and its mirror image completes it. The angle is odd in x whatever the rounding. So the
    seed is real, and every level comes out with the same phase.
    """

    stage = "seed box"

    @staticmethod
    def circuit(
        wires: Wires,
        index: Wires,
        flag: Wires,
        angle: Wires,
        scratch: Wires,
        *,
        ramp: Wires = NO_WIRES,
    ) -> Circuit:
        g, sign = len(wires), wires[0]
        magnitude = wires[g + 1 - box_wires(g, len(index)) :]
        shared = {"wires": magnitude, "index": index, "scratch": scratch, "grid": g}
        yield from [qp.Hadamard([sign]), SeedBox(**shared)]
        yield SeedAngle(**shared, sign=wires[:1], ramp=ramp)
        spread = [qp.CNOT([sign, wire]) for wire in wires[1:]]
        yield from [qp.X([sign]), *spread, qp.X([sign])]  # from magnitude to grid point
        yield HalfGridQFT(wires=wires, ramp=ramp, scratch=scratch)

        # The mirror flips one wire of a folded register. These gates put the side of x on it.
        side = [*(qp.CNOT([wire, sign]) for wire in wires[1:]), qp.X([sign])]
        to_flag, from_flag = qp.CNOT([sign, flag[0]]), qp.CNOT([flag[0], sign])
        half = HalfDamping(
            wires=wires[:1], index=index, angle=angle, grid=g, ramp=ramp, scratch=scratch
        )
        yield from [*side, to_flag, from_flag]  # flags x < 0
        yield from [half, from_flag, half, from_flag, to_flag]  # damps and flags some of the rest
        yield from [qp.CNOT([index[-1], sign]), qp.Hadamard([sign]), *side]  # odd levels are odd

    @staticmethod
    def counts(
        num_wires: int, num_index: int, num_angle: int, num_scratch: int, num_ramp: int
    ) -> Counts:
        sizes = {"num_index": num_index, "num_scratch": num_scratch, "grid": num_wires}
        yield from [(SeedBox.rep(**sizes), 1), (SeedAngle.rep(**sizes, num_ramp=num_ramp), 1)]
        yield HalfGridQFT.rep(num_wires=num_wires, num_ramp=num_ramp), 1
        yield HalfDamping.rep(num_index=num_index, num_angle=num_angle, num_ramp=num_ramp), 2
        yield from [(qp.Hadamard, 2), (qp.X, 4), (qp.CNOT, 3 * (num_wires - 1) + 6)]
