"""The evolution under any constant Hermitian matrix: its eigenbasis, phases, and the way back."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.wires import Wires
from scipy.sparse.csgraph import connected_components

from .. import _checks
from .._cache import cached
from .._tensors import Tensor, column, double, outer, phase_factor
from .._tensors.operands import product, scaled
from ..operators import Block, Circuit, Composite, Counts, TimeEvolution
from ..synthesis.gates import Gate
from ..synthesis.unitary import unitary, unitary_counts
from .phases import DiagonalPhases
from .real_unitary import RealUnitary, Recipe


@dataclass(frozen=True, repr=False)
class SparseRecord:
    """A matrix on some wires that can be hashed, compared exactly and pickled."""

    num_wires: int
    positions: bytes  # of the entries that are not zero, row by row
    values: bytes

    @classmethod
    def of(cls, matrix: Any) -> "SparseRecord":
        """Return the record of a sparse matrix."""
        rows, columns, values = scipy.sparse.find(matrix)
        positions = (rows.astype("<i8") * matrix.shape[0] + columns).tobytes()
        return cls(matrix.shape[0].bit_length() - 1, positions, values.astype("<c16").tobytes())

    def matrix(self) -> scipy.sparse.csr_array:
        """Return the matrix, as a real one if it is real."""
        size, values = 2**self.num_wires, np.frombuffer(self.values, "<c16")
        places = np.divmod(np.frombuffer(self.positions, "<i8"), size)
        values = values if values.imag.any() else values.real
        return scipy.sparse.csr_array((values, places), shape=(size, size))

    def __repr__(self) -> str:  # which PennyLane hashes
        return f"SparseRecord({hashlib.sha256(self.positions + self.values).hexdigest()[:24]})"


@cached
def _eigensystem(H: SparseRecord) -> tuple[np.ndarray, np.ndarray]:
    """Return eigenvalues, and eigenvectors as columns. Real ones have the determinant 1.

    States that H does not connect are kept apart, which is quicker and leaves padding alone.
    """
    matrix = H.matrix()
    values, vectors = np.zeros(matrix.shape[0]), np.zeros(matrix.shape, dtype=matrix.dtype)
    count, labels = connected_components(matrix != 0, directed=False)
    for states in (np.flatnonzero(labels == label) for label in range(count)):
        values[states], block = np.linalg.eigh(matrix[states][:, states].toarray())
        if np.isrealobj(block):
            block[:, 0] *= np.linalg.slogdet(block).sign
        vectors[np.ix_(states, states)] = block
    return values, vectors


@dataclass(frozen=True)
class _RealEigenbasis(Recipe):
    H: SparseRecord

    def matrix(self) -> np.ndarray:
        return _eigensystem(self.H)[1].conj().T


class _ComplexEigenbasis(_RealEigenbasis):
    is_rotation = False

    def gates(self) -> list[Gate]:
        return unitary(self.matrix())

    def counts(self) -> Counter[str]:
        return unitary_counts(self.num_wires)


def _recipe(H: SparseRecord) -> Recipe:
    return (_RealEigenbasis if np.isrealobj(H.matrix()) else _ComplexEigenbasis)(H.num_wires, H)


class Eigenbasis(Block):
    """Map the eigenvectors of H to the basis states. Real ones take half the CNOTs."""

    stage = "basis changes"

    @staticmethod
    def circuit(wires: Wires, H: SparseRecord) -> Circuit:
        yield RealUnitary.of(_recipe(H), wires)

    @staticmethod
    def counts(H: SparseRecord) -> Counts:
        yield qp.resource_rep(RealUnitary, recipe=_recipe(H)), 1


class MatrixEvolution(Composite, TimeEvolution):
    """exp(-i t H)."""

    cancelling = (Eigenbasis,)
    # PennyLane's shift rule for uneven frequencies is badly conditioned, so the phases are shifted.
    grad_method = None

    def __init__(self, t: Tensor, wires: Wires, H: SparseRecord) -> None:
        super().__init__(_checks.parameter("t", t), wires=Wires(wires), H=H)

    @staticmethod
    def circuit(t: Tensor, wires: Wires, H: SparseRecord) -> Circuit:
        basis = [] if _is_diagonal(H) else [Eigenbasis(wires=wires, H=H)]
        yield from basis
        yield DiagonalPhases(double(t), wires, tuple(_eigensystem(H)[0].tolist()))
        yield from map(qp.adjoint, basis)

    def act(self, amplitudes: Tensor) -> Tensor:
        values, vectors = _eigensystem(self.hyperparameters["H"])
        spectrum = product(amplitudes, vectors.conj())
        phases = phase_factor(outer(column(self.data[0]), -values))
        return product(scaled(spectrum, phases), vectors.T)

    def generator_matrix(self) -> np.ndarray:
        return -self.hyperparameters["H"].matrix().toarray()

    def frequencies(self) -> tuple[float, ...]:
        return gaps(_eigensystem(self.hyperparameters["H"])[0])

    def diagonalization(self) -> Circuit:
        if not _is_diagonal(H := self.hyperparameters["H"]):
            yield Eigenbasis(wires=self.wires, H=H)

    def eigenphases(self) -> Tensor:
        return outer(self.data[0], -_eigensystem(self.hyperparameters["H"])[0])


def gaps(values: np.ndarray) -> tuple[float, ...]:
    """Return the positive differences of eigenvalues. Those within rounding count once."""
    differences = np.unique(abs(values[:, None] - values))
    exceeds_the_last = np.diff(differences) > 1e-12 * differences[-1]  # the first difference is 0
    return tuple(differences[1:][exceeds_the_last].tolist())


def _is_diagonal(H: SparseRecord) -> bool:
    rows, columns = np.divmod(np.frombuffer(H.positions, "<i8"), 2**H.num_wires)
    return np.array_equal(rows, columns)
