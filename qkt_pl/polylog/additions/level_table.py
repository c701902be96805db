"""The damping angle of every single level, so exact that one round of amplification is enough.

That takes the overlap of each level with its seed, which is computed only on narrow modes.
"""

import functools
import math

import numpy as np
import pennylane  # noqa: F401  whole, since another thread may be importing it
from pennylane.wires import Wires

from ...classical.oscillator import spacing
from ...operators import Block, Circuit, Counts
from ..angle_program import SEED_SCALE
from ..damping import damping_unit
from ..overlap import hermite_functions, seed_vectors
from ..phase_factors import ONE_ROUND_OVERLAP
from ..reversible import Flip, Mask, Program, undone, xor_into
from .tables import coefficients, num_products, products_of

MAX_MODE_WIRES = 13
MAX_ROW_BITS = 7  # whose products fit the scratch that the seed's angle needs anyway
BATCH = 256  # levels


@functools.lru_cache(maxsize=8)
def _overlaps(num_wires: int, index_bits: int) -> np.ndarray:
    x = (np.arange(2 ** (num_wires - 1)) + 0.5) * spacing(num_wires) / SEED_SCALE
    overlaps = []
    for length in range(index_bits + 1):
        levels = np.arange(2**length // 2, 2**length)
        psi = hermite_functions(levels, x)
        for start in range(0, len(levels), BATCH):
            rows = slice(start, start + BATCH)
            seeds = seed_vectors(num_wires, index_bits, levels[rows])
            overlaps.append(np.sum(seeds * psi[rows], axis=1))
    # Only levels that the grid cannot hold lie outside these limits.
    return np.concatenate(overlaps).clip(ONE_ROUND_OVERLAP, 1)


def level_codes(num_wires: int, index_bits: int, angle_bits: int) -> np.ndarray:
    """Return the angle of each level, in units."""
    angles = np.arccos(ONE_ROUND_OVERLAP / _overlaps(num_wires, index_bits))
    return np.round(angles / damping_unit(angle_bits)).astype(int)


def angle_bits_for(error: float) -> int:
    """Return the bits of an angle whose rounding leaves at most that error after one round.

    An angle is below pi/4, so rounding moves the overlap by less than half a unit, relatively. One
    round leaves less than twice that.
    """
    return next(bits for bits in range(8, 64) if damping_unit(bits) <= error)


def _row_bits(index_bits: int) -> int:
    return min(MAX_ROW_BITS, math.ceil(2 * index_bits / 3))


def table_scratch(index_bits: int) -> int:
    """Return the scratch that the lookup takes beside the angle."""
    rows = _row_bits(index_bits)
    return num_products(rows) + num_products(index_bits - rows) + 2


class TableProgram(Program):
    """Steps that write the angle of the index, which stands first, to the positions after it.

    The index is split into a column and a row. A bit of the angle is a sum of products of column
    bits, each times a parity of products of row bits. So it takes an AND for each column.
    """

    def __init__(self, num_wires: int, index_bits: int, angle_bits: int) -> None:
        super().__init__()
        index, angle = self.take(index_bits), self.take(angle_bits)
        column, row = index[: -_row_bits(index_bits)], index[-_row_bits(index_bits) :]
        column_steps, columns = products_of(column, self.take(num_products(len(column))))
        row_steps, rows = products_of(row, self.take(num_products(len(row))))
        parity, both = self.take(2)
        codes = level_codes(num_wires, index_bits, angle_bits).tolist()
        flips = np.reshape(coefficients(codes), (len(rows), len(columns)))

        self.steps += [*column_steps, *row_steps]
        held: set[int] = set()
        for place, bit in enumerate(angle):
            for factor, selected in zip(columns, flips.T >> place & 1, strict=True):
                wanted = set(np.flatnonzero(selected).tolist())
                self.steps += xor_into(parity, (rows[i] for i in sorted(held ^ wanted)))
                held = wanted
                if factor is None:
                    self.steps.append(Flip([bit], parity))
                else:
                    multiply = Mask(factor, [parity], [both])
                    self.steps += [multiply, Flip([bit], both), *undone([multiply])]
        self.steps += xor_into(parity, (rows[i] for i in sorted(held)))
        self.steps += undone([*column_steps, *row_steps])


table_program = functools.lru_cache(maxsize=4)(TableProgram)


class LevelTable(Block):
    """Do what ``DampingLookup`` does, with an angle of ``angle_bits`` for every level."""

    stage = "damping"

    @staticmethod
    def circuit(wires: Wires, scratch: Wires, grid: int, angle_bits: int) -> Circuit:
        yield from table_program(grid, len(wires), angle_bits).circuit(wires[::-1] + scratch)

    @staticmethod
    def counts(num_wires: int, grid: int, angle_bits: int) -> Counts:
        yield from table_program(grid, num_wires, angle_bits).counts()
