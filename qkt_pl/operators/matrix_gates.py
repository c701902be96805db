"""Gates that devices take for PennyLane's ``QubitUnitary`` and ``DiagonalQubitUnitary``.

Devices accept an operator by its name, and then look at its class. So these have PennyLane's names
and are registered as its subclasses, but inherit nothing from gates that upstream is rewriting.
"""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, is_compiling, outer, phase_factor
from .._tensors.catalyst_constants import inlined
from .._tensors.tracing import truth
from ..synthesis.gates import diagonal
from .operation import ORIGIN, OwnOperation
from .recording import Circuit, collect, deferred, operators


@qp.QubitUnitary.register
class MatrixGate(OwnOperation):
    """A ``QubitUnitary`` to devices. Those that take a matrix never ask for its decomposition."""

    num_params = 1
    ndim_params = (2,)
    is_veiled = False
    is_inlined = False

    @property
    def name(self) -> str:
        return "Matrix" if self.is_veiled else "QubitUnitary"

    def veiled(self) -> Self:
        """Have Catalyst decompose this gate once more, and so take an adjoint into the matrix.

        Inside a loop or a branch it would keep the adjoint, which it cannot differentiate.
        """
        self.is_veiled = is_compiling() and not qp.capture.enabled()
        return self

    def decomposition(self) -> list[Operator]:
        if not self.is_veiled:
            return self.compute_decomposition(*self.data, **self.arguments)
        gate = self.with_parameters(*self.data)
        gate.is_inlined = True
        return [gate]

    @property
    def parameters(self) -> list[Tensor]:
        """Catalyst compiles these. It reads ``data`` to tell that the matrix is constant."""
        return [inlined(*self.data)] if self.is_inlined and is_compiling() else list(self.data)

    @staticmethod
    def compute_matrix(U: Tensor, **_: Any) -> Tensor:
        # A cached matrix is read-only. Callers may change theirs, and lightning takes no other.
        return U.copy() if isinstance(U, np.ndarray) and not U.flags.writeable else U

    def label(self, decimals: Any = None, base_label: Any = None, cache: Any = None) -> str:
        return super().label(decimals, base_label or "U", cache)


@qp.QubitUnitary.register
@qp.DiagonalQubitUnitary.register
class _Diagonal(OwnOperation):
    """PennyLane's gate of this name, with a decomposition that can be exported and controlled.

    Lightning skips the parameter of a constant diagonal when it numbers a circuit's parameters, and
    silently returns wrong derivatives for other gates. It does count that of a ``QubitUnitary``.
    """

    num_params = 1
    ndim_params = (1,)
    resource_keys = frozenset({"num_wires", *ORIGIN})
    cancelling = (qp.CNOT,)

    compute_matrix = staticmethod(qp.DiagonalQubitUnitary.compute_matrix)
    compute_eigvals = staticmethod(qp.DiagonalQubitUnitary.compute_eigvals)

    def __init__(self, D: Tensor, wires: WiresLike) -> None:
        super().__init__(D, wires=wires)

    @property
    def resource_params(self) -> dict[str, Any]:
        return {"num_wires": len(self.wires)} | ORIGIN

    @staticmethod
    def compute_decomposition(D: Tensor, wires: WiresLike) -> list[Operator]:
        return collect(operators(diagonal(qp.math.angle(D)), Wires(wires)))

    @classmethod
    def parts(cls, **resource_params: Any) -> dict[Any, int]:
        size = 2 ** resource_params["num_wires"]
        return {qp.RZ: size - 1, qp.CNOT: size - 2, qp.PhaseShift: 1}

    def adjoint(self) -> Self:
        return self.with_parameters(qp.math.conj(self.data[0]))

    def pow(self, z: Tensor) -> list[Self]:
        return [self.with_parameters(self.data[0] ** z)]

    def label(self, decimals: Any = None, base_label: Any = None, cache: Any = None) -> str:
        return super().label(decimals, base_label or "U", cache)


# Named only now, or it would take the place of PennyLane's class among the names of pytrees.
DiagonalQubitUnitary = _Diagonal
DiagonalQubitUnitary.__name__ = DiagonalQubitUnitary.__qualname__ = "DiagonalQubitUnitary"


class PairDiagonal(DiagonalQubitUnitary):
    """The diagonal (1, 1, 1, z), which is one gate to differentiate where PennyLane makes four."""

    # A diagonal and the angle that it was made from, which saves differentiating a logarithm.
    _made_from: tuple[Tensor, Tensor] = (None, None)

    @classmethod
    def maker(cls, angle: Tensor) -> Callable[[WiresLike], Operator]:
        """Return a function that puts the gate with z = exp(i angle) on wires."""
        D = phase_factor(outer(angle, np.array([0, 0, 0, 1])))

        def make(wires: WiresLike) -> Operator:
            gate = cls(D, wires)
            gate._made_from = D, angle
            return gate

        return make

    def decomposition(self) -> list[Operator]:
        D, angle = self._made_from
        if D is self.data[0]:
            return [qp.ControlledPhaseShift(angle, self.wires)]
        return super().decomposition()

    @staticmethod
    def compute_decomposition(D: Tensor, wires: WiresLike) -> list[Operator]:
        if truth((qp.math.detach(D)[..., :3] != 1).any()):
            return DiagonalQubitUnitary.compute_decomposition(D, wires)
        return collect(deferred(lambda: [qp.ControlledPhaseShift(qp.math.angle(D[..., 3]), wires)]))

    @classmethod
    def parts(cls, **_: Any) -> dict[Any, int]:
        return {qp.ControlledPhaseShift: 1}

    def adjoint(self) -> Self:
        return type(self)(qp.math.conj(self.data[0]), self.wires)

    def with_parameters(self, *params: Tensor) -> Any:
        return DiagonalQubitUnitary(params[0], self.wires)  # any entry may have changed


PairDiagonal.__name__ = "DiagonalQubitUnitary"


def diagonal_gates(angles: Tensor, wires: Wires) -> Circuit:
    """Yield diag(exp(i angles)), as one gate where there are diagonal gates."""
    if has_diagonals():
        yield DiagonalQubitUnitary(phase_factor(angles), wires)
    else:
        yield from operators(diagonal(angles), wires)


def has_diagonals() -> bool:
    """Whether a circuit may hold diagonal gates. Catalyst makes them matrices, with no gradient."""
    return not is_compiling()
