"""Any unitary matrix as two real orthogonal ones, with a diagonal between them."""

from collections import Counter

import numpy as np

from .gates import Gate, diagonal
from .orthogonal import orthogonal, orthogonal_counts


def unitary(U: np.ndarray) -> list[Gate]:
    """Return gates for a unitary matrix, its global phase included.

    If U = after D before with real factors, then U^T U = before^T D^2 before.
    """
    before = _real_eigenvectors(U.T @ U).T
    before[0] *= np.linalg.slogdet(before).sign
    columns = U @ before.T
    phases = np.angle((columns * columns).sum(axis=0)) / 2
    phases[0] += np.pi * (np.linalg.slogdet((columns / np.exp(1j * phases)).real).sign < 0)
    after, wires = (columns / np.exp(1j * phases)).real, range(len(U).bit_length() - 1)
    return orthogonal(before, wires) + diagonal(phases) + orthogonal(after, wires)


def unitary_counts(num_wires: int) -> Counter[str]:
    """Count the gates of ``unitary``."""
    between = Counter(RZ=2**num_wires - 1, CNOT=2**num_wires - 2, PhaseShift=1)
    return orthogonal_counts(num_wires) + between + orthogonal_counts(num_wires)


def _real_eigenvectors(M: np.ndarray) -> np.ndarray:
    """Diagonalise a symmetric unitary matrix, also where eigenvalues repeat.

    Its Cayley transform is real and symmetric. A phase first puts the pole into the widest gap.
    """
    angles = np.sort(np.angle(np.linalg.eigvals(M)))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    M = M / -np.exp(1j * (angles + gaps / 2)[np.argmax(gaps)])
    identity = np.eye(len(M))
    return np.linalg.eigh(np.linalg.solve(identity + M, identity - M).imag)[1]
