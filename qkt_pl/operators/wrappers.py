"""Finding our operators inside PennyLane's wrappers, such as adjoints, powers and controls."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import pennylane as qp
from pennylane.operation import Operator
from pennylane.ops.op_math.adjoint import AdjointOperation
from pennylane.ops.op_math.pow import PowOperation
from pennylane.wires import Wires

from .operation import OwnOperation
from .workarounds.hooks import Own

WRAPPERS = (qp.ops.Adjoint, qp.ops.Pow, qp.ops.Controlled)
# Exact types: they are quicker to test than abstract classes, and CNOT and its like are skipped.
_WRAPPER_TYPES = {*WRAPPERS, AdjointOperation, PowOperation, qp.ops.ControlledOp}


def innermost(op: Operator) -> Operator:
    """Return what stands inside any adjoints, powers and controls."""
    while type(op) in _WRAPPER_TYPES:
        op = op.base
    return op


def layers(rep: Any) -> list[Any]:
    """Return a resource representation and those inside it, down to one that is no wrapper."""
    if rep.op_type not in _WRAPPER_TYPES:
        return [rep]
    return [rep, *layers(qp.resource_rep(rep.params["base_class"], **rep.params["base_params"]))]


def is_own(op: Any) -> bool:
    """Whether an operation is ours. ``isinstance`` is slow on an abstract class."""
    return OwnOperation in type(op).__mro__


def holds_own(op: Any, *_: Any, **__: Any) -> bool:
    """Whether an operator is one of our operations or observables, or is built from one."""
    return holds(op, Own)


def holds(op: Any, kind: type) -> bool:
    """Whether an operator is of a kind, or is built from one that is.

    This does not recurse, so that a product nested too deeply still gets PennyLane's own error.
    """
    pending = [op]
    while pending:
        op = pending.pop()
        if kind in type(op).__mro__:
            return True
        if getattr(op, "pauli_rep", None) is None:  # a sum of Pauli words holds nothing else
            pending.extend(contents(op))
    return False


def contents(op: Any) -> Sequence[Any]:
    """Return the operators inside a wrapper, a sum or product, or a template of PennyLane.

    The hyperparameters of other people's classes may be of any size, and are not searched.
    """
    kinds = type(op).__mro__
    if qp.ops.SymbolicOp in kinds:
        return [op.base]
    if qp.ops.CompositeOp in kinds:
        return op.operands
    if Operator not in kinds or not type(op).__module__.startswith("pennylane.templates"):
        return []
    found: list[Operator] = []
    for value in op.hyperparameters.values():
        items = value if isinstance(value, list | tuple) else [value]
        if items and isinstance(items[0], Operator):
            found += items
    return found


class Unwrapped(NamedTuple):
    """One of our operators, or its inverse, under any number of controls."""

    op: OwnOperation
    inverse: bool = False
    controls: Wires = Wires([])
    values: tuple[bool, ...] = ()


def unwraps(op: Operator, *_: Any, **__: Any) -> bool:
    """Whether ``unwrap`` applies: the operator inside is ours, and takes any power around it."""
    base = innermost(op)
    if not is_own(base):
        return False
    while op is not base and not isinstance(op, qp.ops.Pow):
        op = op.base
    return op is base or base.is_evolution


def unwrap(op: Operator) -> Unwrapped:
    """Fold powers and, where it can, adjoints into the parameter, and gather the controls."""
    if is_own(op):
        return Unwrapped(op)
    base, inverse, controls, values = unwrap(op.base)
    with qp.QueuingManager.stop_recording():
        if isinstance(op, qp.ops.Controlled):
            controls, values = op.control_wires + controls, (*op.control_values, *values)
        elif isinstance(op, qp.ops.Pow):
            [base] = base.pow(op.z)
        elif base.has_adjoint:
            base = base.adjoint()
        else:
            inverse = not inverse
    return Unwrapped(base, inverse, controls, values)
