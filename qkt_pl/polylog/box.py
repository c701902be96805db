"""The even superposition over a box that is about as wide as the turning points of level n."""

import math

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from ..blocks.exact_rotation import rotation, rotation_counts
from ..operators import Block, Circuit, Counts
from .angle_program import box_wires
from .seed_angle import table_rep
from .zero_phase import ladder_counts, zero_ladder


def leading_bits(num_wires: int, index_bits: int) -> list[int]:
    """For each magnitude bit, lowest first: how many top bits of n switch it on if any is set.

    0 marks a bit that is in the box of every n.
    """
    boxes = [box_wires(num_wires, length) for length in range(index_bits + 1)]
    first_lengths = [sum(box < bit + 2 for box in boxes) for bit in range(boxes[-1] - 1)]
    return [index_bits + 1 - length if length else 0 for length in first_lengths]


class SeedBox(Block):
    """From zero, spread the magnitude on ``wires`` over the box of ``index``, for that ``grid``."""

    @staticmethod
    def circuit(wires: Wires, index: Wires, scratch: Wires, grid: int) -> Circuit:
        leading = dict(zip(wires[::-1], leading_bits(grid, len(index)), strict=True))
        yield from (qp.Hadamard([wire]) for wire, count in leading.items() if not count)
        switched = {wire: count for wire, count in leading.items() if count}
        if not scratch:
            for wire, count in switched.items():
                angles = np.pi / 2 * (np.arange(2**count) > 0)
                yield qp.SelectPauliRot(angles, index[:count], [wire], rot_axis="Y")
        elif switched:
            tested = index[: max(switched.values())]
            all_zero = tested[:1] + scratch
            yield from zero_ladder(tested, scratch)
            for wire, count in switched.items():  # the second turn undoes the first for a small n
                yield rotation(qp.RY, math.pi / 4, [wire])
                yield qp.CZ([all_zero[count - 1], wire])
                yield rotation(qp.RY, math.pi / 4, [wire])
            yield from zero_ladder(tested, scratch, undo=True)

    @staticmethod
    def counts(num_index: int, num_scratch: int, grid: int) -> Counts:
        leading = leading_bits(grid, num_index)
        switched = list(filter(None, leading))
        yield qp.Hadamard, len(leading) - len(switched)
        if not num_scratch:
            yield from ((table_rep(count, "Y"), 1) for count in switched)
        elif switched:
            yield from ladder_counts(max(switched))
            yield from rotation_counts(qp.RY, 2 * len(switched) * [math.pi / 4])
            yield qp.CZ, len(switched)
