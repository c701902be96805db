"""The gates before a measurement, which no device decomposes.

Plugins ask the observable for them, and raise ``KeyError`` at a name that they do not know.
PennyLane's simulators ask the measurement, and are far faster with one whole operation.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.operation import Operator
from pennylane.transforms.diagonalize_measurements import _diagonalize_non_basic_observable
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, convert, dtype_name
from .._tensors.tracing import is_trainable
from ..operators import Circuit
from .lazy import LazyHermitian
from .measured_sums import TermSum

_whole = ContextVar("whole", default=False)


@contextmanager
def whole_operations() -> Iterator[None]:
    """Have ``portable`` leave operations whole, for a caller that can apply or decompose them."""
    token = _whole.set(True)
    try:
        yield
    finally:
        _whole.reset(token)


def portable(op: Operator, has_gates: bool) -> Circuit:
    """Yield an operation, up to a global phase, in a form that the device asking can apply."""
    if _whole.get():
        yield op
    elif has_gates:
        kept = {"CNOT", "RX", "RY", "RZ"}
        gate_set = {*kept, "GlobalPhase", "Identity"}
        [tape], _ = qp.transforms.decompose(qp.tape.QuantumScript([op]), gate_set=gate_set)
        yield from (gate for gate in tape.operations if gate.name in kept)
    else:
        yield qp.QubitUnitary(op.matrix(), op.wires)


class Diagonal(LazyHermitian):
    """What is left of an observable after its diagonalising gates."""

    def __init__(self, wires: Wires, values: tuple[float, ...]) -> None:
        super().__init__(wires, values=values)

    def act(self, amplitudes: Tensor) -> Tensor:
        return amplitudes * convert(self.eigvals(), dtype_name(amplitudes), like=amplitudes)

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        matrix = scipy.sparse.diags(self.eigvals(), format="csr")
        return qp.math.expand_matrix(matrix, self.wires, wire_order).asformat(format)

    def eigvals(self) -> np.ndarray:
        return np.array(self.hyperparameters["values"])

    def diagonalizing_gates(self) -> list[Operator]:
        return []

    def squared(self) -> Operator:
        return Diagonal(self.wires, tuple((self.eigvals() ** 2).tolist()))


@_diagonalize_non_basic_observable.register(LazyHermitian)
@_diagonalize_non_basic_observable.register(TermSum)
@qp.QueuingManager.stop_recording()
def _diagonalize(op: Operator, visited: tuple[set, set], **options: Any) -> tuple[Any, ...]:
    """Serve ``diagonalize_measurements``, which leaves out the gates of all but Pauli operators.

    ``measurements_from_samples`` relies on it, and would silently measure along z. ``visited``
    holds the bases that other measurements have chosen, and their wires.
    """
    if isinstance(op, TermSum) and not op.has_overlapping_wires:
        return _diagonalize_non_basic_observable.dispatch(qp.ops.Sum)(op, visited, **options)
    remedy = "Apply qp.transforms.split_non_commuting first."
    if any(map(is_trainable, op.data)):
        raise ValueError(f"{op} has trainable coefficients, and so no constant basis. {remedy}")
    with whole_operations():
        gates = op.diagonalizing_gates()
    bases, wires = visited
    # A basis is named by its gates, or by Z on each wire if it needs none.
    needed = {tuple(gates): op.wires} if gates else {qp.Z([wire]): [wire] for wire in op.wires}
    new = [wire for basis, each in needed.items() if basis not in bases for wire in each]
    if wires.intersection(new):
        raise ValueError(f"{op} shares wires with a measurement in another basis. {remedy}")
    bases.update(needed)
    wires.update(new)
    diagonal = Diagonal(op.wires, tuple(np.asarray(op.eigvals()).tolist())) if gates else op
    return gates if new else [], diagonal, visited
