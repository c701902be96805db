"""A constant expression in our observables, such as Jx @ Jy + Jy @ Jx, as one observable.

PennyLane measures a sum term by term, and takes the eigenvectors of a product on shared wires for a
unitary matrix. They are none, even for Jx @ Jx, so the value is silently wrong. The Hermitian part
of such a term can be measured, and the Hermitian parts add up to the observable.
"""

import functools
from collections.abc import Hashable
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator
from pennylane.ops import Pow
from pennylane.wires import WiresLike

from .._cache import cached
from .._tensors import Tensor
from ..blocks.matrix_evolution import SparseRecord
from . import expressions
from .lazy import LazyHermitian


class HermitianPart(LazyHermitian):
    """(T + T*)/2 for a constant operator T."""

    def __init__(self, base: Operator, wires: WiresLike | None = None) -> None:
        expressions.check_length(base)
        super().__init__(base.wires, base=base)
        self.base = base

    def apply(self, state: Tensor, batched: bool) -> Tensor:
        apply = functools.partial(apply_operation, is_state_batched=batched)
        return sum(expressions.applied(self.base, state, apply, d) for d in (False, True)) / 2

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        matrix = expressions.sparse_matrix(self.base, wire_order or self.wires)
        return ((matrix + matrix.conj().T) / 2).asformat(format)

    @property
    def eigendecomposition(self) -> dict[str, np.ndarray]:
        """PennyLane would keep each matrix for good."""
        values, vectors = _eigh(SparseRecord.of(self.matrix()))
        return {"eigval": values.copy(), "eigvec": vectors}

    def eigvals(self) -> np.ndarray:
        return np.real(self.base.eigvals() if self._has_own_gates else super().eigvals())

    def diagonalizing_gates(self) -> list[Operator]:
        if self._has_own_gates:
            return self.base.diagonalizing_gates()
        return super().diagonalizing_gates()

    @property
    def _has_own_gates(self) -> bool:
        is_square = isinstance(self.base, Pow) and self.base.z == 2
        return separates(self.base.base if is_square else self.base)

    def squared(self) -> Operator:
        return HermitianPart(Pow(self, 2))

    def map_wires(self, wire_map: dict[Hashable, Hashable]) -> "HermitianPart":
        with qp.QueuingManager.stop_recording():
            return HermitianPart(self.base.map_wires(wire_map))

    @property
    def hash(self) -> int:
        exact = (x.tobytes() for x in self.base.data if isinstance(x, np.ndarray))  # not as printed
        return hash((type(self), self.wires, self.base.hash, *exact))

    def label(
        self, decimals: int | None = None, base_label: str | None = None, cache: Any = None
    ) -> str:
        return base_label or self.base.label(decimals=decimals, cache=cache)

    def __repr__(self) -> str:
        return f"HermitianPart({self.base!r})"


@cached
def _eigh(H: SparseRecord) -> tuple[np.ndarray, np.ndarray]:
    return np.linalg.eigh(H.matrix().toarray().astype(complex))


def separates(op: Operator) -> bool:
    """Whether an operator is Hermitian, and has its own gates for each of its separate parts."""
    if isinstance(op, qp.ops.CompositeOp):
        return not op.has_overlapping_wires and all(map(separates, op))
    if isinstance(op, qp.ops.SymbolicOp):
        # Lightning refuses a power, and a multiple of one has no eigenvalues.
        return not isinstance(op, Pow) and op.is_verified_hermitian and separates(op.base)
    return op.is_verified_hermitian and op.has_diagonalizing_gates and bool(op.wires)
