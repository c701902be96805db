"""The price of a circuit in T gates. docs/polylog.md states the model."""

import math
from collections import Counter
from typing import NamedTuple

from .. import operators  # noqa: F401  whole, since another thread may be importing it
from ..operators.counts.gates import ROTATIONS
from ..polylog.additions.ramp_plan import ROUNDING_SHARE
from ..transforms.planning import FAULT_TOLERANT

T_PER_TOFFOLI = 4  # of an AND. Its uncomputation is a measurement and Cliffords.
SYNTHESIS_SHARE = 0.1  # of eps, for the errors of all rotations and rounded additions together


class Cost(NamedTuple):
    """The gates that are not Clifford."""

    toffolis: int
    rotations: int
    plain_t: int  # the T gates outside both

    @classmethod
    def of(cls, gates: Counter[str]) -> "Cost":
        """Pick them from logical gates."""
        toffolis = gates["TemporaryAND"] + gates["Toffoli"]
        return cls(toffolis, sum(gates[axis] for axis in ROTATIONS), gates["T"])

    def t_gates(self, per_rotation: int) -> int:
        """Return the T gates, at that many for each rotation."""
        return T_PER_TOFFOLI * self.toffolis + per_rotation * self.rotations + self.plain_t


def synthesis_t(rotations: int, eps: float, method: str = "polylog") -> int:
    """Return the T gates of one synthesised rotation, by Ross and Selinger's leading term."""
    share = SYNTHESIS_SHARE - ROUNDING_SHARE * (method == FAULT_TOLERANT)
    return math.ceil(3 * (math.log2(max(1, rotations)) - math.log2(share * eps)))
