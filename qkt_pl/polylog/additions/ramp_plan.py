"""The rule that sizes the fault-tolerant form. docs/error_budget.md derives it."""

import functools
import math
from collections import Counter

from ... import operators  # noqa: F401  whole, since another thread may be importing it
from ...classical.oscillator import grid_error
from ...operators.counts.gates import OperatorKind, by_stage, total
from ...synthesis.isometry import input_wires
from .. import hermite
from ..angle_program import angle_program
from ..damping import DAMPING_BITS
from ..plan import MAX_EXTRA_BITS, Plan, degree_for, extra_bits_for
from . import level_table
from .added_evolution import square_scratch
from .added_phase import AddedPhase
from .addition_program import addition_scratch, num_roundings

ROUNDING_SHARE = 0.05  # of eps, for all additions together
TABLE_SHARE = 0.2  # of eps, for the damping angles of single levels


@functools.lru_cache(maxsize=128)
def ramp_plan(num_wires: int, levels: int, eps: float) -> Plan:
    """Return the sizes that meet eps, rounding included, on ``wires_for_levels`` or more."""
    allowance = ROUNDING_SHARE * eps
    sizes = _amplification(num_wires, levels, eps)
    # A ramp of g + 2 wires cuts off no exact term, so no other has fewer roundings.
    fewest = roundings(_with_ramp(sizes, num_wires + 2))
    ramp_bits = math.ceil(math.log2(math.pi * fewest / allowance))
    while rounding_error(_with_ramp(sizes, ramp_bits)) > allowance:
        ramp_bits += 1
    return _with_ramp(sizes, ramp_bits)


def _amplification(num_wires: int, levels: int, eps: float) -> Plan:
    """Choose the filter and the degree. They share what the grid and the rounding leave."""
    share, index_bits = eps - grid_error(levels - 1, num_wires), input_wires(levels)
    needed = math.ceil(extra_bits_for(num_wires, share))
    if num_wires <= level_table.MAX_MODE_WIRES:
        table_bits = level_table.angle_bits_for(TABLE_SHARE * eps)
        return Plan(num_wires, index_bits, num_wires + needed, degree=3, table_bits=table_bits)
    degree, extra_bits = min(
        (degree_for(num_wires, extra_bits, share - ROUNDING_SHARE * eps), extra_bits)
        for extra_bits in range(needed, min(needed + 3, MAX_EXTRA_BITS) + 1)
    )
    return Plan(num_wires, index_bits, num_wires + extra_bits, degree)


def rounding_error(sizes: Plan) -> float:
    """Bound the error of all additions of a transform, in operator norm."""
    return roundings(sizes) * math.pi / 2**sizes.ramp_bits


def roundings(sizes: Plan) -> int:
    """Count the numbers that a transform rounds."""
    parts = hermite.counts(sizes, sizes.all_work_wires)
    return sum(n * total(by_stage(OperatorKind.of(kind), _leaf))["roundings"] for kind, n in parts)


def _leaf(part: OperatorKind) -> Counter[str] | None:
    kind, params = part.rep.op_type, part.rep.params
    if kind is AddedPhase:
        return Counter(roundings=num_roundings(params["terms"], params["num_ramp"]))
    return None if "num_ramp" in params else Counter()


def _with_ramp(sizes: Plan, ramp_bits: int) -> Plan:
    """Add the ramp, and the scratch beside what is held while a number is added to it."""
    program = angle_program(sizes.num_wires, sizes.index_bits)
    held = max(program.num_bits - program.num_inputs, square_scratch(sizes.num_wires))
    busy = max(held + addition_scratch(ramp_bits), program.num_scratch)
    if sizes.table_bits:
        busy = max(busy, level_table.table_scratch(sizes.index_bits))
    scratch = (sizes.table_bits or DAMPING_BITS) + max(busy, sizes.num_wires + sizes.filter_bits)
    return sizes._replace(ramp_bits=ramp_bits, added_scratch=scratch)
