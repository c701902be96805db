"""``qp.gradients.quantum_fisher`` with an operation that has no generator.

It decomposes the operation, but applies the chain rule to the parameters from before. So it returns
a matrix of the wrong size, or silently one with wrong entries. The metric tensors do this rightly
through the same calls, and only the call stack tells the two apart.
"""

import inspect

import pennylane as qp
from pennylane.operation import Operator

_FISHER = qp.gradients.quantum_fisher.tape_transform.__code__


def refuse_under_fisher(op: Operator) -> None:
    """Raise if ``quantum_fisher`` is about to decompose trainable parameters of an operation."""
    frame = inspect.currentframe()
    while frame and frame.f_code is not _FISHER:
        frame = frame.f_back
    trainable = frame.f_locals["tape"].get_parameters() if frame else []
    if any(value is parameter for value in op.data for parameter in trainable):
        raise ValueError(
            f"qp.gradients.quantum_fisher is wrong for a trainable {op.name}, which has no "
            "generator. Use 4 * qp.adjoint_metric_tensor(qnode)(...), which is the same matrix, or "
            "put qp.transforms.decompose around the QNode first."
        )
