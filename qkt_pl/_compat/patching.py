"""How a patch is confined to our operators, and how it finds them inside PennyLane's wrappers."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import pennylane as qp
from pennylane.operation import Operator
from pennylane.ops.op_math.adjoint import AdjointOperation
from pennylane.ops.op_math.pow import PowOperation
from pennylane.wires import Wires

from ..blocks.operation import OwnOperation

Function = TypeVar("Function", bound=Callable[..., Any])

# What each patch replaced, so that the tests can see whether the fault is still there.
ORIGINALS: dict[tuple[Any, str], Any] = {}

WRAPPERS = (qp.ops.Adjoint, qp.ops.Pow, qp.ops.Controlled)
# Exact types: they are quicker to test than abstract classes, and CNOT and its like are skipped.
_WRAPPER_TYPES = {*WRAPPERS, AdjointOperation, PowOperation, qp.ops.ControlledOp}


def patch(owner: Any, name: str, when: Callable[..., bool]) -> Callable[[Function], Function]:
    """Replace a function, method or property, for the calls whose arguments satisfy ``when``."""
    original = ORIGINALS[owner, name] = getattr(owner, name)
    is_property = isinstance(original, property)
    fallback = original.fget if is_property else original

    def install(replacement: Function) -> Function:
        @functools.wraps(fallback)
        def choose(*args: Any, **kwargs: Any) -> Any:
            return (replacement if when(*args, **kwargs) else fallback)(*args, **kwargs)

        setattr(owner, name, property(choose) if is_property else choose)
        return replacement

    return install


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
    """Whether an operator is ours. ``isinstance`` is slow on an abstract class."""
    return OwnOperation in type(op).__mro__


def holds_own(op: Any) -> bool:
    """Whether an operator is ours, or is built from one of ours."""
    if is_own(op):
        return True
    if isinstance(op, list | tuple):
        return any(map(holds_own, op))
    if not isinstance(op, Operator):
        return False
    return any(map(holds_own, (*getattr(op, "operands", ()), *op.hyperparameters.values())))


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
