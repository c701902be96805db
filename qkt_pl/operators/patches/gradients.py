"""Gradient transforms, for our operators inside ``qp.cond``, ``qp.Select`` and other templates.

Those wrappers ask for finite differences, whatever they hold, and a vector parameter is then
shifted as if it were one number. Around ours they ask to be decomposed.
"""

from typing import Any

import pennylane as qp
from pennylane.operation import Operation, Operator

from ..recording import collect, deferred
from ..workarounds.patching import patch
from ..wrappers import contents, holds_own


def _wraps_own(op: Operator) -> bool:
    return any(map(holds_own, contents(op)))


@patch(Operation, "grad_method", when=_wraps_own, is_property=True)
def of_template(_original: Any, _op: Operation) -> None:
    return None


@patch(qp.ops.SymbolicOp, "grad_method", when=_wraps_own, is_property=True)
def of_wrapper(_original: Any, _op: Operator) -> None:
    """Around a product a wrapper lacks the attribute, and the transforms raise."""
    return None


@patch(qp.ops.Conditional, "has_decomposition", when=_wraps_own, is_property=True)
def has_decomposition(_original: Any, op: qp.ops.Conditional) -> bool:
    return op.base.has_decomposition


@patch(qp.ops.Conditional, "decomposition", when=_wraps_own)
def decomposition(_original: Any, op: qp.ops.Conditional) -> list[Operator]:
    return collect(
        qp.ops.Conditional(op.meas_val, step) for step in deferred(op.base.decomposition)
    )
