"""The cheapest circuit that we know for each constant step of the direct method, at each N.

They come from a numerical search at the smallest sizes, and else from ``pairs``. At N = 2^r one
Clebsch-Gordan step halves the problem, if the states above N may move.
"""

from dataclasses import dataclass

import numpy as np

from ..classical.functions import kravchuk_functions
from . import folding, pairs
from .gates import Gate, flip, global_phase
from .searched import SEARCHED
from .steps import (
    Addition,
    Below,
    Diagonal,
    Gates,
    Inverse,
    Multiplexer,
    Series,
    Sparse,
    Step,
    rotations,
)

_SPIN_HALF = Gates([Gate("RY", (0,), -np.pi / 2)])


def splits(N: int) -> bool:
    """Whether ``level_basis`` takes the Clebsch-Gordan step. Above N stands the spin N/2 - 1."""
    return N & (N - 1) == 0 and N >= 8


def level_basis(N: int) -> Step:
    """Map phi_n into the states whose bits, with ``synthesised_weights``, add up to n."""
    if found := SEARCHED.get(("level", N)):
        return Gates(found.gates)
    if splits(N):
        return Series([_split(N), _SPIN_HALF, Below(level_basis(N - 1))])
    return pairs.level_basis(N)


def synthesised_weights(N: int) -> tuple[int, ...]:
    """Return what each wire adds to the level after ``level_basis``."""
    if found := SEARCHED.get(("level", N)):
        return tuple(found.levels[2**k] for k in reversed(range(N.bit_length())))
    return (1, *synthesised_weights(N - 1)) if splits(N) else folding.weights(N)


def above(N: int) -> tuple[Sparse, np.ndarray]:
    """Return the columns above N of a ``level_basis`` that does not split, and each row's level."""
    if found := SEARCHED.get(("level", N)):
        return level_basis(N).matrix(N.bit_length())[:, N + 1 :], np.array(found.levels)
    return pairs.above(N)


def eigenbasis(N: int) -> Step:
    """Map phi_n to the one state that ``eigenvalues`` gives it, and states above N to others."""
    if found := SEARCHED.get(("eigen", N)):
        return Gates(found.gates)
    return pairs.eigenbasis(N)


def eigenvalues(N: int) -> list[int]:
    """Return n for the state that phi_n has after ``eigenbasis``, and 0 for the others."""
    if found := SEARCHED.get(("eigen", N)):
        return found.levels
    return np.multiply(*folding.levels(N)).ravel().tolist()


def parity(N: int) -> Step:
    """At N = 2, bring the parity of the two wires onto the lower one."""
    return Gates([Gate("CNOT", (0, 1))])


def parity_to_level_basis(N: int) -> Step:
    """At N = 2, undo ``parity`` and apply ``level_basis``, with one CNOT for both."""
    return Gates(SEARCHED["level after a CNOT", N].gates)


def quarter_turn(N: int) -> Step:
    """Multiply the level n by (-i)^n, between ``level_basis`` and its inverse."""
    if found := SEARCHED.get(("turn", N)):
        return Gates(found.gates)
    if splits(N):
        spin_half = [_SPIN_HALF, Gates([Gate("PhaseShift", (0,), -np.pi / 2)]), Inverse(_SPIN_HALF)]
        turn: Step = Series([_split(N), *spin_half, Below(quarter_turn(N - 1)), Inverse(_split(N))])
    else:
        turn = pairs.turn_in_pairs(N, identity_above=False)
    return _cheaper(turn, _as_rotation(turn, N, 2 ** N.bit_length()))


def order_one(N: int) -> Step:
    """Apply K(1) up to N, and the identity above."""
    if found := SEARCHED.get(("order one", N)):
        return Gates(found.gates)
    turn = pairs.turn_in_pairs(N, identity_above=True)
    return _OrderOne([_cheaper(turn, _as_rotation(turn, N, N + 1))], N)


@dataclass
class _OrderOne(Series):
    """Steps whose product has a closed form, which is three times as fast on a wide register."""

    N: int

    def dense(self, num_wires: int) -> np.ndarray:
        D = np.array([1, 1j, -1, -1j])[np.arange(self.N + 1) % 4]
        rows = np.exp(-0.25j * np.pi * (self.N % 8)) * D.conj()[:, None]
        matrix = np.eye(2**num_wires, dtype=complex)
        matrix[: len(D), : len(D)] = rows * kravchuk_functions(self.N) * D
        return matrix


def _split(N: int) -> Step:
    """Map k to sqrt(1 - k/N) |0>|k> + sqrt(k/N) |1>|k-1>: a spin 1/2 beside a spin (N - 1)/2."""
    lower = range(1, N.bit_length())
    turn = Multiplexer(lambda: rotations(2 * np.arcsin(np.sqrt(np.arange(N) / N))), lower, [0])
    return Series([turn, Gates(flip(0)), Addition(-1, [*lower, 0])])


def _as_rotation(turn: Step, N: int, size: int) -> Step:
    """Synthesise a quarter turn of the lowest ``size`` states as one real matrix, with no fold.

    With a factor i on the odd points it is real, but for the phase exp(-i pi N/4) on those states.
    """
    q, angle = N.bit_length(), -np.pi / 4 * (N % 8)
    odd_points = Gates([Gate("PhaseShift", (q - 1,), -np.pi / 2)])
    free = (size & -size).bit_length() - 1  # the low wires, on which k < size does not depend
    phase: Step = Gates(global_phase(angle, 0))
    if angle and free < q:
        phase = Diagonal(lambda: angle * (np.arange(0, 2**q, 2**free) < size), range(q - free))
    real = Series([Inverse(odd_points), turn, Inverse(phase), odd_points])
    block = Multiplexer(lambda: real.dense(q).real[None], [], range(q))
    return Series([odd_points, block, Inverse(odd_points), phase])


def _cheaper(*steps: Step) -> Step:
    return min(steps, key=lambda step: step.counts()["CNOT"])
