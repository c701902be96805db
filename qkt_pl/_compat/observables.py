"""An observable that every device takes for ``qp.Hermitian``, but that holds no matrix.

Devices accept observables by name and class, and ``qp.Hermitian`` is the only general one that
works with shots. It stores a dense matrix, and diagonalises it by a generic unitary.
"""

from typing import Any

import pennylane as qp
from pennylane.devices.qubit import apply_operation
from pennylane.measurements import MeasurementProcess
from pennylane.operation import Operator
from pennylane.ops import Pow, Prod, SProd, Sum
from pennylane.wires import Wires

from .._tensors import Tensor
from ..blocks.operation import OwnOperation, unrecorded
from . import kernel
from .hooks import Own


class LazyHermitian(Own, qp.Hermitian):
    """A constant observable. A subclass gives ``act``, ``matrix`` and ``sparse_matrix``."""

    num_params = 0
    ndim_params = ()
    has_matrix = True
    has_sparse_matrix = True

    def __init__(self, wires: Wires, **hyperparameters: Any) -> None:
        self.hyperparameters.update(hyperparameters)
        Operator.__init__(self, wires=wires)

    @property
    def name(self) -> str:
        return "Hermitian"

    @property
    def parameters(self) -> list[Tensor]:
        return [self.matrix()]  # which is where Catalyst looks for the matrix

    def decomposition(self) -> list[Operator]:
        return qp.Hermitian.compute_decomposition(self.matrix(), self.wires)

    def act(self, amplitudes: Tensor) -> Tensor:
        """Multiply by the observable along the last axis."""
        raise NotImplementedError

    def apply(self, state: Tensor, batched: bool) -> Tensor:
        """Multiply a state of default.qubit by the observable."""
        return kernel.apply(_Action(self), state, batched)

    @classmethod
    def _primitive_bind_call(cls, *args: Any, **kwargs: Any) -> Any:
        with unrecorded():
            observable = cls(*args, **kwargs)
        return qp.Hermitian(observable.matrix(), wires=observable.wires)


def parts(op: Any) -> list[Operator]:
    """Return what a sum, product, multiple or power is made of. Pauli operators are skipped."""
    if not isinstance(op, Sum | Prod | SProd | Pow) or op.pauli_rep is not None:
        return []
    return [op.base] if isinstance(op, SProd | Pow) else list(op)


def holds_lazy(op: Any) -> bool:
    """Whether an operator is built from a ``LazyHermitian``."""
    return any(isinstance(part, LazyHermitian) or holds_lazy(part) for part in parts(op))


def measures_lazy(measurement: MeasurementProcess, *_: Any, **__: Any) -> bool:
    """Whether the observable of a measurement is a ``LazyHermitian``, or is built from one."""
    return isinstance(measurement.obs, LazyHermitian) or holds_lazy(measurement.obs)


class _Action(OwnOperation):
    """What the kernel of our operations needs of an observable."""

    def __init__(self, observable: LazyHermitian) -> None:
        self._observable = observable
        super().__init__(wires=observable.wires)

    def act(self, amplitudes: Tensor) -> Tensor:
        return self._observable.act(amplitudes)


@apply_operation.register
def _apply(op: LazyHermitian, state: Tensor, is_state_batched: bool = False, **_: Any) -> Tensor:
    with qp.QueuingManager.stop_recording():
        return op.apply(state, is_state_batched)
