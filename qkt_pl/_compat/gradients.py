"""Gradient transforms, for our operators inside ``qp.cond``, ``qp.Select`` and other templates.

Those wrappers ask for finite differences, whatever they hold, and a vector parameter is then
shifted as if it were one number. Around ours they ask to be decomposed.
"""

import pennylane as qp
from pennylane.operation import Operation, Operator

from ..blocks.operation import collect, deferred
from .patching import WRAPPERS, holds_own, patch


def _wraps_own(op: Operator) -> bool:
    return holds_own(tuple(op.hyperparameters.values()))


@patch(Operation, "grad_method", when=_wraps_own)
def _grad_method(_op: Operation) -> None:
    return None


def _no_grad_method(op: Operator) -> None:
    raise AttributeError(f"{type(op).__name__!r} object has no attribute 'grad_method'")


for _kind in WRAPPERS:  # around a product they lack the attribute, and the transforms raise
    if not hasattr(_kind, "grad_method"):
        _kind.grad_method = property(_no_grad_method)
        patch(_kind, "grad_method", when=_wraps_own)(_grad_method)


@patch(qp.ops.Conditional, "has_decomposition", when=_wraps_own)
def _has_decomposition(op: qp.ops.Conditional) -> bool:
    return op.base.has_decomposition


@patch(qp.ops.Conditional, "decomposition", when=_wraps_own)
def _decomposition(op: qp.ops.Conditional) -> list[Operator]:
    return collect(
        qp.ops.Conditional(op.meas_val, step) for step in deferred(op.base.decomposition)
    )
