"""The price of a circuit in T gates. docs/polylog.md states the model."""

import math
from collections import Counter
from typing import NamedTuple

from ..blocks.fourier import ReversedQFT
from ..operators.counting import ROTATIONS, Part, logical_leaf
from ..polylog.half_grid import HalfGridQFT
from ..polylog.signed_evolution import FoldedChirp

T_PER_TOFFOLI = 4  # of an AND. Its uncomputation is a measurement and Cliffords.
SYNTHESIS_SHARE = 0.1  # of eps, for the errors of all rotations together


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


def _precision_bits(rotations: int, eps: float) -> float:
    """Return -log2 of the error that each of that many rotations may have."""
    return math.log2(max(1, rotations)) - math.log2(SYNTHESIS_SHARE * eps)


def synthesis_t(rotations: int, eps: float) -> int:
    """Return the T gates of one synthesised rotation, by Ross and Selinger's leading term."""
    return math.ceil(3 * _precision_bits(rotations, eps))


def gradient_t(rotations: int, eps: float) -> int:
    """Return the T gates of a rotation as the addition of a constant to a phase gradient.

    On b wires that rounds the angle by at most pi / 2^b, and takes b - 2 Toffolis.
    """
    width = math.ceil(_precision_bits(rotations, eps) + math.log2(math.pi))
    return T_PER_TOFFOLI * (width - 2)


def gradient_leaf(part: Part) -> Counter[str] | None:
    """Count as if a phase gradient took whole registers where it can. That is not built."""
    kind, g = part.rep.op_type, part.rep.params.get("num_wires", 0)
    if kind is HalfGridQFT:  # each wire adds or subtracts the finished bits
        return Counter(Toffoli=math.comb(g, 2))
    if kind is ReversedQFT:  # each wire controls an addition
        return Counter(Toffoli=2 * math.comb(g, 2))
    if kind is FoldedChirp:  # compute x^2, turn by each of its bits, and uncompute
        return Counter(Toffoli=2 * g * (g - 1), RZ=2 * g - 2)
    return logical_leaf(part)
