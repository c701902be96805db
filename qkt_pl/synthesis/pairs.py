"""The constant steps of the direct method at any N, around the blocks of ``folding``."""

import numpy as np

from .folding import block_step, complement, fold, levels, padding, sectors, turn_step
from .gates import Gate
from .steps import Addition, Diagonal, Gates, Inverse, RotationThenCZ, Series, Sparse, Step

# Up to here two blocks on q - 1 wires cost less than the fold of an even N and its four blocks.
MAX_UNFOLDED_WIRES = 5


def level_basis(N: int) -> Step:
    """Map phi_n to a state of level n."""
    return Series([_halves(N), _separation(N), complement(N)])


def eigenbasis(N: int) -> Step:
    """Map phi_n to the one state that ``levels`` gives it."""
    if N % 2:
        return Series([_halves(N), _separation(N)])
    *upper, last = range(N.bit_length())
    separation = RotationThenCZ(lambda: -np.pi / 2 * (levels(N)[0][:, 0] != N // 2), upper, last)
    return Series([_halves(N), separation])


def shift(N: int) -> Step:
    """Move the grid to the top of the register, so that just the states above N wrap around."""
    return Addition(-N - 1, range(N.bit_length()))


def shifted_basis(N: int) -> Step:
    """Undo ``shift`` and apply ``level_basis``, with one addition for both."""
    return Series([fold(N, -N - 1), block_step(N, True), _separation(N), complement(N)])


def reflection(N: int) -> Step:
    """After ``level_basis``, take each level n above the grid to N - n, up to a sign."""
    return Series([complement(N), _exchange(N), complement(N)])


def reflected_basis(N: int) -> Step:
    """Return ``shift``, ``shifted_basis`` and ``reflection`` as one."""
    return Series([fold(N), block_step(N, True), _separation(N), _exchange(N), complement(N)])


def above(N: int) -> tuple[Sparse, np.ndarray]:
    """Return what ``level_basis`` does to the states above N: sparse rows, and their levels."""
    q, folding = N.bit_length(), fold(N).matrix(N.bit_length())
    rows = _separation(N).matrix(q) @ padding(N, folding) @ folding[:, N + 1 :]
    return rows, levels(N)[0].ravel()


def turn_in_pairs(N: int, identity_above: bool) -> Step:
    """Multiply the level n by (-i)^n, with one layer of blocks and not two.

    What the blocks leave is diagonal, once the pairs whose two phases differ are separated.
    """
    q, (blocks, phases) = N.bit_length(), turn_step(N, identity_above)
    if N % 2:
        frame = _separation(N)
    else:
        frame = RotationThenCZ(lambda: -np.pi / 2 * ((np.arange(2) + N // 2) % 2), [0], q - 1)
    if identity_above:
        diagonal = Diagonal(lambda: phases().ravel(), range(q))
    else:  # all rows have the same phases
        diagonal = Diagonal(lambda: phases()[:, 0].ravel(), [*sectors(N), q - 1])
    return Series([fold(N), blocks, frame, diagonal, Inverse(frame), Inverse(fold(N))])


def _halves(N: int) -> Step:
    """Map the even and the odd half of each pair to its two states."""
    if N % 2 == 0 and N.bit_length() <= MAX_UNFOLDED_WIRES:
        return block_step(N, False)
    return Series([fold(N), block_step(N, True)])


def _separation(N: int) -> Step:
    """Turn the two halves of a pair into its two functions."""
    return Gates([Gate("RY", (N.bit_length() - 1,), -np.pi / 2)])


def _exchange(N: int) -> Step:
    """Exchange the two states of each pair above the grid, up to signs."""
    *upper, last = range(N.bit_length())
    return RotationThenCZ(lambda: np.pi * ~levels(N)[1][:, 0], upper, last)
