"""A batch of phase shifts that keeps away from the simulators' kernels for ``PhaseShift``.

That of default.mixed silently drops the gradient of a torch batch, and fails on a batch of one.
That of default.qubit makes autograd print a warning. Their kernels for any gate do neither.
"""

import pennylane as qp
from pennylane.devices import qubit, qubit_mixed
from pennylane.operation import Operator

from ..._tensors import shape_of


class _PhaseShift(qp.PhaseShift):
    """PennyLane's gate, as a class that can have other kernels."""

    def adjoint(self) -> Operator:
        return type(self)(-self.data[0], self.wires)


# Named only now, or it would take the place of PennyLane's class among the names of pytrees.
PhaseShift = _PhaseShift
PhaseShift.__name__ = PhaseShift.__qualname__ = "PhaseShift"

for _kernels in (qubit.apply_operation, qubit_mixed.apply_operation):
    _kernels.register(PhaseShift, _kernels.dispatch(Operator))


def batch_safe(gate: Operator) -> Operator:
    """Return a gate, or the stand-in if it is a batch of phase shifts."""
    if type(gate) in (qp.PhaseShift, qp.U1) and shape_of(gate.data[0]):
        return PhaseShift(gate.data[0], gate.wires)
    return gate
