"""A sum of diagonal observables, which PennyLane would diagonalise as a dense matrix."""

import functools
import math
import operator
from collections.abc import Hashable
from typing import Any

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator
from pennylane.ops import Prod, SProd, Sum
from pennylane.pauli import PauliSentence, PauliWord
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, convert, dtype_name, is_compiling
from .checks.registers import check_matrix_fits
from .workarounds.catalyst import for_catalyst

ONE = PauliSentence({PauliWord({}): 1.0})


class DiagonalSum(Sum):
    """Real multiples of products of Z, of the identity, or of projectors on one wire each."""

    name = "Sum"  # devices accept observables by name

    @classmethod
    @qp.QueuingManager.stop_recording()
    def of(cls, sentence: PauliSentence, wires: Wires) -> "DiagonalSum":
        """Return a sum of Z words on ``wires``, whose order the metric tensor relies on."""
        words = {PauliWord({wire: "Z"}): 0.0 for wire in wires}
        words |= {word: float(np.real(weight)) for word, weight in sentence.items() if weight}
        return cls(*(SProd(weight, word.operation(wires[:1])) for word, weight in words.items()))

    def eigvals(self) -> np.ndarray:
        return _diagonal(self, self.wires).ravel()

    def diagonalizing_gates(self) -> list[Operator]:
        return []

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        wires = Wires(wire_order or self.wires)
        diagonal = np.broadcast_to(_diagonal(self, wires), [2] * len(wires))
        return scipy.sparse.diags(diagonal.ravel(), format=format)


class DiagonalProjector(DiagonalSum):
    """Such a sum that is its own square."""

    @property
    def name(self) -> str:  # type: ignore[override]
        """The shift rule of a variance goes by name, and takes the square of any sum for 1.

        Catalyst has no such rule, and refuses a projector.
        """
        return "Sum" if is_compiling() else "Projector"

    def matrix(self, wire_order: WiresLike | None = None) -> np.ndarray:
        """Return a real matrix, since a complex one gives a product complex eigenvalues."""
        remedy = "Use qp.eigvals or sparse_matrix(), which hold its diagonal."
        check_matrix_fits(Wires(wire_order or self.wires), "a projector", remedy)
        return self.sparse_matrix(wire_order).toarray()

    def simplify(self, cutoff: float = 1e-12) -> "DiagonalProjector":
        return self

    @qp.QueuingManager.stop_recording()
    def terms(self) -> tuple[list[Tensor], list[Operator]]:
        """PennyLane would simplify every product, which prints each of its matrices."""
        pairs = [
            (op.scalar, op.base) if isinstance(op, SProd) else (1.0, op.simplify()) for op in self
        ]
        return [weight for weight, _ in pairs], [op for _, op in pairs]

    def __matmul__(self, other: Operator) -> Operator:
        is_square = isinstance(other, DiagonalProjector) and qp.equal(self, other)
        return self if is_square else super().__matmul__(other)

    def __pow__(self, z: Tensor) -> Operator:
        return self if isinstance(z, int) and z > 0 else super().__pow__(z)


class BitProjector(qp.Hermitian):
    """The projector onto 0 or 1 of one wire. Catalyst refuses ``qp.Projector``.

    A plain ``qp.Hermitian`` would sort its eigenvalues, and so need a gate before it is measured.
    """

    name = "Hermitian"

    @classmethod
    def onto(cls, bit: int, wire: Hashable) -> "BitProjector":
        """Return the projector onto a value of a wire."""
        return cls(np.diag([1 - bit, bit]).astype(complex), [wire])  # Catalyst takes no real one

    @property
    def parameters(self) -> list[Tensor]:
        return [for_catalyst(self.data[0])]  # which is where Catalyst looks for the matrix

    @staticmethod
    def compute_matrix(A: Tensor) -> Tensor:
        return qp.math.real(A)

    def eigvals(self) -> Tensor:
        return qp.math.diag(self.compute_matrix(self.data[0]))

    def diagonalizing_gates(self) -> list[Operator]:
        return []

    def __repr__(self) -> str:
        return f"BitProjector({self.eigvals()[1]:g}, wire={self.wires[0]!r})"


def projector(words: list[PauliSentence], bits: list[int]) -> PauliSentence:
    """Return the projector onto the states in which each Z word reads its bit."""
    halves = (0.5 * (ONE + (-1) ** bit * Z) for Z, bit in zip(words, bits, strict=True))
    return functools.reduce(operator.matmul, halves)


def _diagonal(op: Operator, wires: Wires) -> np.ndarray:
    """Return the diagonal with an axis for each wire, of length 1 where ``op`` does not act."""
    if isinstance(op, Sum | Prod):
        combine: Any = sum if isinstance(op, Sum) else math.prod
        return combine(_diagonal(part, wires) for part in op)
    if isinstance(op, SProd):
        return op.scalar * _diagonal(op.base, wires)
    return np.reshape(op.eigvals(), [2 if wire in op.wires else 1 for wire in wires])


@apply_operation.register
def _apply(op: DiagonalSum, state: Tensor, is_state_batched: bool = False, **_: Any) -> Tensor:
    diagonal = _diagonal(op, Wires(range(state.ndim - is_state_batched)))
    return state * convert(diagonal, dtype_name(state), like=state)
