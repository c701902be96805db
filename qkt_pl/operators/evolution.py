"""The bases of operations that know their action on a state."""

from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, move_axes, phase_factor
from .block import Block
from .checks.matrices import check_dense, check_matrix_fits
from .recording import Circuit, collect

NEEDS_DIRECT = "Only method='direct' has a matrix, a generator and a spectrum."
MATRIX_FREE = "Use kravchuk_transform, or default.qubit with backprop. They need no matrix."


class Transform(Block):
    """A block with ``act``, from which its matrix follows, unless its method has work wires."""

    orders_wires = True

    @property
    def has_matrix(self) -> bool:
        return self.hyperparameters.get("method", "direct") == "direct"

    has_action = has_matrix

    def matrix(self, wire_order: WiresLike | None = None) -> Tensor:
        if not self.has_matrix:
            raise qp.operation.MatrixUndefinedError(NEEDS_DIRECT)
        check_dense(len(self.wires), f"the matrix of {self.name}", MATRIX_FREE)
        check_matrix_fits(Wires(wire_order or self.wires), self.name, MATRIX_FREE)
        matrix = move_axes(self.act(np.eye(2 ** len(self.wires))), -1, -2)
        return qp.math.expand_matrix(matrix, self.wires, wire_order)


class TimeEvolution(Transform):
    """exp(i t G) for one trainable t, so that an adjoint or a power is the same operation.

    A subclass describes G in the first four methods.
    There is no ``simplify``: taking a period off t would change the operation's roots.
    """

    is_evolution = True
    num_params = 1
    ndim_params = (0,)

    def generator_matrix(self) -> np.ndarray:
        """Return G."""
        raise NotImplementedError

    def frequencies(self) -> tuple[float, ...]:
        """Return the positive differences of the eigenvalues of G, or a superset of them."""
        raise NotImplementedError

    def diagonalization(self) -> Circuit:
        """Yield gates that take the eigenvectors to the basis states."""
        raise NotImplementedError

    def eigenphases(self) -> Tensor:
        """Return the angle of each eigenvalue, in the order of those states."""
        raise NotImplementedError

    @property
    def has_generator(self) -> bool:
        return self.has_matrix

    @property
    def has_diagonalizing_gates(self) -> bool:
        return self.has_matrix

    def eigvals(self) -> Tensor:
        if not self.has_matrix:
            raise qp.operation.EigvalsUndefinedError(NEEDS_DIRECT)
        return phase_factor(self.eigenphases())

    def diagonalizing_gates(self) -> list[Operator]:
        if not self.has_matrix:
            raise qp.operation.DiagGatesUndefinedError(NEEDS_DIRECT)
        return collect(self.diagonalization())

    def generator(self) -> Operator:
        if not self.has_generator:
            raise qp.operation.GeneratorUndefinedError(NEEDS_DIRECT)
        check_dense(len(self.wires), f"the generator of {self.name}", MATRIX_FREE)
        return qp.Hermitian(self.generator_matrix(), self.wires)

    @property
    def grad_method(self) -> Any:
        # With no method, a gradient transform shifts the few phase gates, and not each frequency.
        # It does not decompose a plain number that a tape marks as trainable, so that needs one.
        return "A" if self.has_matrix and not qp.math.requires_grad(self.data[0]) else None

    @property
    def parameter_frequencies(self) -> list[tuple[float, ...]]:
        if not self.has_matrix:
            raise qp.exceptions.ParameterFrequenciesUndefinedError(NEEDS_DIRECT)
        return [self.frequencies()]

    def __pow__(self, z: Tensor) -> Operator:
        return qp.pow(self, z, lazy=False)  # so that z can be trained
