"""A sum of diagonal observables, which PennyLane would diagonalise as a dense matrix."""

import functools
import math
import operator
from typing import Any

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator
from pennylane.ops import Prod, SProd, Sum
from pennylane.pauli import PauliSentence, PauliWord
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, convert, dtype_name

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
