"""An observable that every device takes for ``qp.Hermitian``, but that holds no matrix.

Devices accept observables by name and class, and ``qp.Hermitian`` is the only general one that
works with shots. It stores a dense matrix, and diagonalises it by a generic unitary.
"""

from typing import Any

import pennylane as qp
from pennylane.devices.qubit import apply_operation
from pennylane.measurements import MeasurementProcess
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor
from ..operators import check_dense, unrecorded
from ..operators.operation import OwnOperation
from ..operators.workarounds import kernel
from ..operators.workarounds.catalyst import for_catalyst
from ..operators.workarounds.hooks import Own
from ..operators.wrappers import holds


class LazyHermitian(Own, qp.Hermitian):
    """An observable that a subclass defines by ``act``, ``sparse_matrix`` and ``squared``."""

    num_params = 0
    ndim_params: tuple[int, ...] = ()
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
        return [for_catalyst(self.matrix())]  # which is where Catalyst looks for the matrix

    def decomposition(self) -> list[Operator]:
        return qp.Hermitian.compute_decomposition(self.matrix(), self.wires)

    def matrix(self, wire_order: WiresLike | None = None) -> Tensor:
        remedy = "Measure it on default.qubit with backprop, which needs no matrix."
        check_dense(len(self.wires), "the matrix of a spin observable", remedy)
        return qp.math.expand_matrix(self.sparse_matrix().toarray(), self.wires, wire_order)

    def compute_sparse_matrix(self, *_: Any, format: str = "csr", **__: Any) -> Any:
        return self.sparse_matrix(format=format)  # a lazy power calls this on its base

    def squared(self) -> Operator:
        """Return the square, as one observable with the same parameters."""
        raise NotImplementedError

    def times(self, other: Operator) -> Operator | None:
        """Return the product with another observable if it is of this kind again, and else None."""
        return None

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


def holds_lazy(op: Any) -> bool:
    """Whether an operator is a ``LazyHermitian``, or is built from one."""
    return holds(op, LazyHermitian)


def dequeue(op: Operator) -> None:
    """Take an expression out of the queue, with any ``qp.Hamiltonian`` that was added into it.

    PennyLane leaves that one behind, and would silently apply it as a gate.
    """
    if (queue := qp.QueuingManager.active_context()) is None:
        return
    left_behind = [each for each in queue.queue if type(each) is qp.Hamiltonian]
    for each in [op, *filter(holds_lazy, left_behind)]:
        qp.QueuingManager.remove(each)


def measures_lazy(measurement: MeasurementProcess, *_: Any, **__: Any) -> bool:
    """Whether the observable of a measurement is a ``LazyHermitian``, or is built from one."""
    return holds_lazy(measurement.obs)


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
