"""The projectors of ``leakage``, in forms that variances, products and Catalyst get right."""

from collections.abc import Hashable

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.ops import SProd
from pennylane.wires import Wires, WiresLike

from ..._tensors import Tensor, is_compiling
from ..checks.matrices import check_matrix_fits
from ..diagonal_sum import DiagonalSum
from .catalyst import for_catalyst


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
