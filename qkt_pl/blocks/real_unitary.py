"""A constant matrix that simulators apply whole and that compiles to few gates."""

import abc
from collections import Counter
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires

from .. import _checks
from .._cache import cached
from .._tensors import Tensor, move_axes
from ..operators import Circuit, check_dense, collect
from ..operators.matrix_gates import MatrixGate
from ..operators.recording import operators
from ..synthesis import gates as records
from ..synthesis.orthogonal import demultiplex, orthogonal, orthogonal_counts

MAX_SYNTHESIS_WIRES = 8


@dataclass(frozen=True)
class Recipe(abc.ABC):
    """The name of a unitary matrix, and the key of its cached forms."""

    # Whether the matrix is real and of determinant 1. If not, a subclass needs gates of its own.
    is_rotation: ClassVar[bool] = True

    num_wires: int

    @abc.abstractmethod
    def matrix(self) -> np.ndarray:
        """Compute the matrix."""

    def asked(self) -> str:
        """Name the user's arguments behind this matrix, for the error at a limit."""
        N = getattr(self, "N", None)
        grid = f"N={N} (a register of {N.bit_length()} wires, or j={N / 2:.17g})" if N else None
        return f"A change of basis for {grid or 'this operation'}"

    def gates(self) -> list[records.Gate]:
        """Synthesise the matrix."""
        return orthogonal(self.matrix(), range(self.num_wires))

    def counts(self) -> Counter[str]:
        """Count the gates, at any size and without the matrix."""
        return orthogonal_counts(self.num_wires)


@cached
def dense_matrix(recipe: Recipe, inverse: bool) -> np.ndarray:
    """Return the matrix in the layout that simulators take without a conversion."""
    check_dense(
        recipe.num_wires,
        "a dense block of this circuit",
        "Simulate FractionalQKT on default.qubit with backprop, which needs no matrix, "
        "or build the circuit with method='polylog'.",
        recipe.asked(),
    )
    matrix = dense_matrix(recipe, False).conj().T if inverse else recipe.matrix()
    return np.ascontiguousarray(matrix, dtype=complex)


@cached
def synthesise(recipe: Recipe) -> list[records.Gate]:
    """Return the gates of a recipe, unless they would be too many."""
    _checks.size_limit(
        "wires",
        recipe.num_wires,
        MAX_SYNTHESIS_WIRES,
        what="the gate list of a dense block",
        size=500 * recipe.counts().total(),  # about the bytes of one PennyLane operator
        remedy="Count gates with estimate_resources, or build the circuit with method='polylog'.",
        asked=recipe.asked(),
    )
    return recipe.gates()


class RealUnitary(MatrixGate):
    """The matrix that a recipe names, or its inverse. It is synthesised only on demand.

    Despite the name, which stored circuits hold, the matrix may be complex. Its recipe then brings
    its own gates, since the default synthesis takes only real rotations.
    """

    resource_keys = frozenset({"recipe"})
    cancelling = (MatrixGate, qp.CNOT)

    def __init__(self, U: Tensor, wires: Wires, recipe: Recipe, inverse: bool = False) -> None:
        self.hyperparameters.update(recipe=recipe, inverse=inverse)
        super().__init__(U, wires=wires)

    @classmethod
    def of(cls, recipe: Recipe, wires: Wires, inverse: bool = False) -> "RealUnitary":
        """Build the operator that a recipe names."""
        return cls(dense_matrix(recipe, inverse), wires, recipe, inverse).veiled()

    @property
    def resource_params(self) -> dict[str, Any]:
        return {"recipe": self.hyperparameters["recipe"]}

    @staticmethod
    def compute_decomposition(
        U: Tensor, wires: Wires, recipe: Recipe, inverse: bool
    ) -> list[Operator]:
        if _was_rebound(U, recipe, inverse):
            return qp.QubitUnitary.compute_decomposition(U, wires)
        gates = synthesise(recipe)
        return collect(operators(records.inverse(gates) if inverse else gates, wires))

    @classmethod
    def parts(cls, **resource_params: Any) -> dict[Any, int]:
        return {getattr(qp, name): n for name, n in resource_params["recipe"].counts().items()}

    def adjoint(self) -> "RealUnitary":
        recipe, inverse = self.hyperparameters["recipe"], self.hyperparameters["inverse"]
        if self.data[0] is dense_matrix(recipe, inverse):
            return self.of(recipe, self.wires, not inverse)
        U = move_axes(qp.math.conj(self.data[0]), -1, -2)
        return RealUnitary(U, self.wires, recipe, not inverse)

    def controlled_steps(self) -> Circuit:
        """Yield the matrix in a basis where it only turns the last wire, as the others say."""
        [U] = self.data
        recipe, inverse = self.hyperparameters["recipe"], self.hyperparameters["inverse"]
        if _was_rebound(U, recipe, inverse) or not recipe.is_rotation:
            yield qp.QubitUnitary(U, self.wires)  # left to PennyLane
            return
        basis, angles = _NormalBasis(len(self.wires), recipe), _normal_form(recipe)[1]
        last = len(self.wires) - 1
        turns = records.multiplexed_rotation(
            "RY", -angles if inverse else angles, range(last), last
        )
        yield self.of(basis, self.wires, inverse=True)
        yield from operators(turns, self.wires)
        yield self.of(basis, self.wires)

    @classmethod
    def controlled_parts(cls, **resource_params: Any) -> dict[Any, int]:
        recipe = resource_params["recipe"]
        if not recipe.is_rotation:
            return {qp.resource_rep(qp.QubitUnitary, num_wires=recipe.num_wires): 1}
        basis = qp.resource_rep(cls, recipe=_NormalBasis(recipe.num_wires, recipe))
        turns = 2 ** (recipe.num_wires - 1)
        return {basis: 2, qp.RY: turns, qp.CNOT: turns if turns > 1 else 0}


@dataclass(frozen=True)
class _NormalBasis(Recipe):
    """The basis in which another recipe's matrix rotates pairs of neighbouring axes."""

    recipe: Recipe

    def matrix(self) -> np.ndarray:
        return _normal_form(self.recipe)[0]


@cached
def _normal_form(recipe: Recipe) -> tuple[np.ndarray, np.ndarray]:
    """Return that basis, and the angle of the RY on each pair."""
    matrix = dense_matrix(recipe, False).real
    basis, angles, _ = demultiplex(matrix, np.eye(len(matrix)))
    return basis, 4 * angles


def _was_rebound(U: Tensor, recipe: Recipe, inverse: bool) -> bool:
    """Whether U is another matrix than the recipe's. A traced one has to be taken for another."""
    known = dense_matrix(recipe, inverse)
    if U is known or qp.math.is_abstract(U):
        return U is not known
    return not np.array_equal(qp.math.toarray(qp.math.detach(U)), known)
