"""The angle that damps the seed of each level to one common overlap, looked up by the class of n.

A class is an aligned run of 2^k levels whose overlaps nearly agree. Each bit length has about
thirty of them, so the table grows as log N.
"""

import functools
import math
from collections.abc import Iterator

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from ..operators import Block, Circuit, Counts, adjoint_rep
from .additions.added_phase import phase, phase_counts
from .additions.ramp import NO_WIRES, TwoFormBlock
from .overlap import octave_overlaps
from .parities import Polynomial, number
from .phase_factors import OVERLAP
from .reversible import Flip, Mask, Program
from .seed_angle import table_rep

CLASS_SPREAD = 0.008  # of the listed overlaps, from the lowest to the highest
DAMPING_BITS = 8
DAMPING_UNIT = 0.8 / 2**DAMPING_BITS  # the largest overlap, 0.96, needs an angle of 0.76


def damping_unit(angle_bits: int) -> float:
    """Return the unit of an angle. Bits beyond ``DAMPING_BITS`` make it finer."""
    return DAMPING_UNIT / 2 ** max(0, angle_bits - DAMPING_BITS)


@functools.lru_cache(maxsize=32)
def damping_classes(num_wires: int, index_bits: int) -> dict[int, int]:
    """Map the first level of each class, in ascending order, to its angle in units."""

    def split(first: int, size: int, overlaps: list[float]) -> Iterator[tuple[int, int]]:
        low, high, half = min(overlaps), max(overlaps), len(overlaps) // 2
        if high > low * (1 + CLASS_SPREAD):
            yield from split(first, size // 2, overlaps[:half])
            yield from split(first + size // 2, size // 2, overlaps[half:])
        else:
            yield first, round(math.acos(2 * OVERLAP / (low + high)) / DAMPING_UNIT)

    classes: dict[int, int] = {}
    for length in range(index_bits + 1):
        # Only levels that the grid cannot hold lie outside these limits.
        overlaps = octave_overlaps(num_wires, index_bits, length).clip(OVERLAP, 1)
        classes.update(split(2**length // 2, 2**length // 2, overlaps.tolist()))
    return classes


def damping_angles(num_wires: int, index_bits: int, levels: np.ndarray) -> np.ndarray:
    """Return the angle of each level. Its cosine multiplies the overlap."""
    firsts, codes = zip(*damping_classes(num_wires, index_bits).items(), strict=True)
    return DAMPING_UNIT * np.array(codes)[np.searchsorted(firsts, levels, side="right") - 1]


class LookupProgram(Program):
    """Steps that write the angle of the index, which stands first, to the positions after it.

    They walk the binary tree of the classes with one AND a fork. Each right turn flips the bits in
    which the first classes of the two branches differ.
    """

    def __init__(self, num_wires: int, index_bits: int) -> None:
        super().__init__()
        codes = damping_classes(num_wires, index_bits)
        index, angle = self.take(index_bits), self.take(DAMPING_BITS)
        inside = self.take(index_bits + 1)  # entry k says that n is in the run of 2^k at hand

        def ones(code: int) -> list[int]:
            return [bit for i, bit in enumerate(angle) if code >> i & 1]

        def forks(first: int, k: int) -> bool:
            return k > 0 and first + 2 ** (k - 1) in codes

        def visit(first: int, k: int) -> None:
            middle, branch = first + 2 ** (k - 1), inside[k - 1]
            right = Mask(inside[k], [index[k - 1]], [branch])
            self.steps += [right, Flip(ones(codes[first] ^ codes[middle]), branch)]
            if forks(middle, k - 1):
                visit(middle, k - 1)
            if forks(first, k - 1):
                self.steps.append(Flip([branch], inside[k]))
                visit(first, k - 1)
                self.steps.append(Flip([branch], inside[k]))
            self.steps.append(right._replace(undo=True))

        self.steps.append(Flip([inside[-1], *ones(codes[0])]))
        visit(0, index_bits)
        self.steps.append(Flip([inside[-1]]))


lookup_program = functools.lru_cache(maxsize=8)(LookupProgram)


class DampingLookup(Block):
    """Write the damping angle of the index on ``wires`` to the first of ``scratch``, lowest first.

    The rest of ``scratch`` starts and ends at zero.
    """

    stage = "damping"

    @staticmethod
    def circuit(wires: Wires, scratch: Wires, grid: int) -> Circuit:
        yield from lookup_program(grid, len(wires)).circuit(wires[::-1] + scratch)

    @staticmethod
    def counts(num_wires: int, grid: int) -> Counts:
        yield from lookup_program(grid, num_wires).counts()


def _exponent(angle_bits: int) -> Polynomial:
    return number(range(angle_bits), -damping_unit(angle_bits) / 2)


class HalfDamping(TwoFormBlock):
    """Turn ``wires`` by RY(angle), which is half of the way to the amplitude cos(angle).

    The angle of the level on ``index`` stands on ``angle``. Without those wires it is looked up.
    """

    stage = "damping"

    @staticmethod
    def circuit(
        wires: Wires,
        index: Wires,
        angle: Wires,
        grid: int,
        *,
        ramp: Wires = NO_WIRES,
        scratch: Wires = NO_WIRES,
    ) -> Circuit:
        if ramp:
            yield qp.SX(wires)  # which turns Y into Z
            yield from phase(_exponent(len(angle)), angle, wires, ramp, scratch)
            yield qp.adjoint(qp.SX(wires))
            return
        if not angle:
            angles = damping_angles(grid, len(index), np.arange(2 ** len(index)))
            yield qp.SelectPauliRot(angles, index, wires, rot_axis="Y")
            return
        yield qp.RY(DAMPING_UNIT * (2 ** len(angle) - 1) / 2, wires)
        for power, bit in enumerate(angle):
            flip = qp.CNOT([bit, wires[0]])
            yield from [flip, qp.RY(-DAMPING_UNIT * 2**power / 2, wires), flip]

    @staticmethod
    def counts(num_index: int, num_angle: int, num_ramp: int) -> Counts:
        if num_ramp:
            yield from [(qp.SX, 1), (adjoint_rep(qp.resource_rep(qp.SX)), 1)]
            yield from phase_counts(_exponent(num_angle), num_ramp)
        elif num_angle:
            yield from [(qp.RY, num_angle + 1), (qp.CNOT, 2 * num_angle)]
        else:
            yield table_rep(num_index, "Y"), 1
