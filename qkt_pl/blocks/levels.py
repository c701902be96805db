"""A basis in which the level n of phi_n is a weighted sum of bits.

All blocks here act on the ``N.bit_length()`` wires that N needs. The states above N have levels
too, so a function of the level keeps them above N.
"""

from typing import Any

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Block, Circuit, Counts, PhaseBlock, adjoint_rep
from ..synthesis import constructions
from ..synthesis.searched import SEARCHED
from .basis_change import BasisChange
from .common_phase import CommonPhase
from .kravchuk_basis import FoldedBasis, KravchukBasis, folds
from .phases import LinearPhases
from .real_unitary import RealUnitary

# Up to here lightning is quicker with one matrix than with the steps of the fold. One wire further
# it is slower, as ``python -m benchmarks.folding`` shows. The gates for a device are the same.
MAX_UNFOLDED_WIRES = 6


def level_weights(N: int) -> tuple[int, ...]:
    """Return a weight for each wire. The level of a state is the sum over its set bits.

    The weights add up to N, so complementing the bits takes n to N - n.
    """
    return (1, 2) if N == 3 else constructions.synthesised_weights(N)


def _is_plain(kind: str, N: int) -> bool:
    """Whether the grid fills its wires, and no search has beaten ``KravchukBasis``."""
    return N & (N + 1) == 0 and (kind, N) not in SEARCHED


def _is_one_matrix(N: int) -> bool:
    return _is_plain("level", N) and folds(N) and N.bit_length() <= MAX_UNFOLDED_WIRES


class LevelBasis(Block):
    """Map phi_n into the states of level n."""

    stage = "basis changes"

    @staticmethod
    def circuit(wires: Wires, N: int) -> Circuit:
        if _is_one_matrix(N):
            yield RealUnitary.of(FoldedBasis(len(wires)), wires)
        elif _is_plain("level", N):
            yield from KravchukBasis.circuit(wires, N)
        else:
            yield from BasisChange.circuit(wires, constructions.level_basis, N)

    @staticmethod
    def counts(N: int) -> Counts:
        if _is_one_matrix(N):
            yield qp.resource_rep(RealUnitary, recipe=FoldedBasis(N.bit_length())), 1
        elif _is_plain("level", N):
            yield from KravchukBasis.counts(N)
        else:
            yield from BasisChange.counts(constructions.level_basis, N)

    @staticmethod
    def fixed_rotations(N: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        in_steps = _is_plain("level", N) and not _is_one_matrix(N)
        return KravchukBasis.fixed_rotations(N) if in_steps else []


class LevelPhases(PhaseBlock):
    """Multiply each state by exp(-i time level), with one gate on each wire."""

    @staticmethod
    def circuit(time: Tensor, wires: Wires, N: int) -> Circuit:
        yield from LinearPhases.circuit(time, wires, level_weights(N))

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield from LinearPhases.counts(num_wires)


def level_rotation(time: Tensor, wires: Wires, N: int) -> Circuit:
    """Yield exp(-i time level) on the grid: K(2 time / pi), but for the states above N."""
    yield LevelBasis(wires=wires, N=N)
    yield LevelPhases(time, wires, N)
    yield qp.adjoint(LevelBasis(wires=wires, N=N))


def _level_rotation_counts(N: int) -> Counts:
    yield from [(LevelBasis.rep(N=N), 1), (adjoint_rep(LevelBasis.rep(N=N)), 1)]
    yield LevelPhases.rep(num_wires=N.bit_length()), 1


def turn_either_way(direction: int, wires: Wires, N: int) -> Circuit:
    """Yield ``QuarterTurn`` for the direction 1 and its inverse for -1, in the fewest layers."""
    if N > 3 and _is_plain("turn", N):
        yield from _full_quarter_turn(direction, wires, N)
    else:
        turn = QuarterTurn(wires=wires, N=N)
        yield turn if direction == 1 else qp.adjoint(turn)


def _full_quarter_turn(direction: int, wires: Wires, N: int) -> Circuit:
    """K(1) is exp(-i pi N/4) D* L D with D = diag(i^k), and K(-1) is its conjugate."""
    angle = direction * np.pi / 2
    yield from [qp.Z(wires[-2:-1]), qp.PhaseShift(angle, wires[-1:])]
    yield KravchukBasis(wires=wires, N=N)
    yield from [qp.Z(wires[-2:-1]), qp.PhaseShift(-angle, wires[-1:])]
    yield CommonPhase(angle / 2, wires[:1])


class QuarterTurn(Block):
    """Multiply the level n by (-i)^n between ``LevelBasis`` and its inverse: K(1), up to N."""

    stage = "basis changes"
    cancelling = (LevelBasis,)

    @staticmethod
    def circuit(wires: Wires, N: int) -> Circuit:
        if N <= 3:
            yield from level_rotation(np.pi / 2, wires, N)
        elif _is_plain("turn", N):
            yield from _full_quarter_turn(1, wires, N)
        else:
            yield from BasisChange.circuit(wires, constructions.quarter_turn, N)

    @staticmethod
    def counts(N: int) -> Counts:
        if N <= 3:
            yield from _level_rotation_counts(N)
        elif _is_plain("turn", N):
            yield from [(qp.Z, 2), (qp.PhaseShift, 2), (CommonPhase.rep(), 1)]
            yield KravchukBasis.rep(N=N), 1
        else:
            yield from BasisChange.counts(constructions.quarter_turn, N)

    def controlled_steps(self) -> Circuit:
        yield from level_rotation(np.pi / 2, self.wires, self.hyperparameters["N"])

    @classmethod
    def controlled_parts(cls, **resource_params: Any) -> dict[Any, int]:
        return dict(_level_rotation_counts(resource_params["N"]))
