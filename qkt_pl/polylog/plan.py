"""The rule that sizes the polylogarithmic Hermite transform.

Three errors share eps: the grid's, the stray part of the seed that passes the filter, and what the
amplification leaves behind. The last two are orthogonal. ``benchmarks/polylog.py`` checks the rule.
"""

import itertools
import math
from typing import NamedTuple

from ..classical.oscillator import grid_error, wires_for_error
from ..synthesis.isometry import input_wires
from .angle_program import angle_program, box_wires
from .damping import DAMPING_BITS
from .phase_factors import amplification_error
from .seed_angle import MAX_TABLE_WIRES

MIN_EPS = 1e-8
MAX_EXTRA_BITS = 18


class Plan(NamedTuple):
    """The widths of the registers, and the degree of the amplification.

    The last three are those of the fault-tolerant form.
    """

    num_wires: int
    index_bits: int
    filter_bits: int
    degree: int
    ramp_bits: int = 0
    table_bits: int = 0  # of a damping angle for every level, if the plan has those
    added_scratch: int = 0  # the most that a step needs while it adds to the ramp

    @property
    def num_ancillas(self) -> int:
        """The index, the flag, the filter bits and the ramp."""
        return self.index_bits + 1 + self.filter_bits + self.ramp_bits

    @property
    def num_scratch(self) -> int:
        """The wires that the reflections share with the arithmetic and the damping angle."""
        arithmetic = angle_program(self.num_wires, self.index_bits).num_scratch
        return max(DAMPING_BITS + arithmetic, self.num_wires + self.filter_bits, self.added_scratch)

    @property
    def all_work_wires(self) -> int:
        """The work wires with which the angle is computed, and never looked up."""
        return self.num_ancillas + self.num_scratch

    @property
    def fewest_work_wires(self) -> int:
        """The ancillas, and the scratch too unless a small table can replace the arithmetic."""
        table_wires = self.index_bits + box_wires(self.num_wires, self.index_bits) - 1
        has_table = table_wires <= MAX_TABLE_WIRES and not self.ramp_bits
        return self.num_ancillas if has_table else self.all_work_wires

    def scratch_in(self, num_work_wires: int) -> int:
        """Return how many of the given work wires serve as scratch: all that it needs, or none."""
        return self.num_scratch if num_work_wires >= self.all_work_wires else 0


def stray_error(num_wires: int, extra_bits: int) -> float:
    """Bound what passes the filter beside psi_n. The constants are fitted to a vector model."""
    return min(0.015, 2.0 ** (1 - num_wires)) * 2 ** (-2 * extra_bits / 3)


def extra_bits_for(num_wires: int, share: float) -> float:
    """Return the filter bits, as a real number, at which the stray part has half of share^2."""
    return max(0, 1.5 * math.log2(stray_error(num_wires, 0) * math.sqrt(2) / share))


def wires_for_levels(levels: int, eps: float) -> int:
    """Return the smallest mode on which the transform can meet eps."""
    num_wires = wires_for_error(levels - 1, eps / 4)
    while extra_bits_for(num_wires, eps - grid_error(levels - 1, num_wires)) > MAX_EXTRA_BITS:
        num_wires += 1
    return num_wires


def degree_for(num_wires: int, extra_bits: int, share: float) -> int:
    """Return the lowest degree whose remainder and the stray part stay within a share of eps."""
    stray, degrees = stray_error(num_wires, extra_bits), itertools.count(3, 4)
    return next(d for d in degrees if math.hypot(amplification_error(d), stray) <= share)


def plan(num_wires: int, levels: int, eps: float) -> Plan:
    """Return the sizes that meet eps on a mode of at least ``wires_for_levels`` wires."""
    share = eps - grid_error(levels - 1, num_wires)

    def degree(extra_bits: int) -> int:
        return degree_for(num_wires, extra_bits, share)

    # Up to three more bits cost less than four more rounds. More than twice the bits would break
    # the promise that no call needs more work wires than in version 0.1.
    needed = extra_bits_for(num_wires, share)
    most = math.ceil(min(needed + 3, 2 * needed, MAX_EXTRA_BITS))
    extra_bits = min(range(math.ceil(needed), most + 1), key=degree)
    return Plan(num_wires, input_wires(levels), num_wires + extra_bits, degree(extra_bits))
