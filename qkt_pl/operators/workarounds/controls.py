"""Controls of our operators, which reach only the steps that need one.

PennyLane has no public hook for this. It would control every gate, matrices and diagonals included,
and lightning's adjoint method raises at a controlled matrix. It also replaces a one-wire operator
of determinant 1 by Euler angles and drops those near zero, and their derivatives with them.
"""

from collections.abc import Sequence
from typing import Any

import pennylane as qp
from autograd.tracer import isbox
from pennylane.decomposition import controlled_resource_rep
from pennylane.operation import Operator
from pennylane.ops.functions import bind_new_parameters
from pennylane.wires import Wires

from ..._tensors import Tensor, constant_value
from ..._tensors.tracing import truth
from ..operation import Counts, OwnOperation, adjoint_rep, as_rep
from ..recording import Circuit
from ..wire_order import WireOrder
from ..wrappers import holds_own, innermost, layers, unwrap, unwraps


def controlled_circuit(op: Operator, **work: Any) -> Circuit:
    """Yield the steps of one of our operators inside any adjoints, powers and controls."""
    base, inverse, controls, values = unwrap(op)
    steps: list[Operator] = []
    for step in base.controlled_steps():
        cancels = isinstance(innermost(step), base.cancelling)
        steps += [step] if cancels else _control(step, controls, work)
    if base.orders_wires:
        yield WireOrder(op.wires)
    yield from _flips(controls, values)
    yield from map(_inverse, reversed(steps)) if inverse else steps
    yield from _flips(controls, values)


def _flips(controls: Wires, values: Sequence[bool]) -> Circuit:
    """Yield an X on each control that asks for 0."""
    yield from (qp.X([wire]) for wire, value in zip(controls, values, strict=True) if not value)


def controlled_counts(
    rep: Any, num_controls: int, num_zeros: int = 0, inverse: bool = False, **work: Any
) -> Counts:
    """Count the operators of ``controlled_circuit``, but for its ``WireOrder``."""
    yield qp.X, 2 * num_zeros
    for part, number in rep.op_type.controlled_parts(**rep.params).items():
        cancels = issubclass(layers(as_rep(part))[-1].op_type, rep.op_type.cancelling)
        for gate, count in _control_counts(as_rep(part), 0 if cancels else num_controls, work):
            yield _inverse_rep(as_rep(gate)) if inverse else gate, number * count


def _control(step: Operator, controls: Wires, work: dict[str, Any]) -> Circuit:
    if controls and isinstance(step, qp.GlobalPhase):
        step, controls = qp.PhaseShift(-step.data[0], controls[-1:]), controls[:-1]
    if not controls:
        yield step
    elif isinstance(innermost(step), qp.QubitUnitary) and unwraps(step):
        yield from controlled_circuit(qp.ops.Controlled(step, controls), **work)
    else:
        yield from keep_derivative(_controlled_gate(step, controls, work))


def _controlled_gate(step: Operator, controls: Wires, work: dict[str, Any]) -> Operator:
    """Lightning decomposes CH and CCZ, which PennyLane cannot do on wires labelled by tuples."""
    gate = qp.ctrl(step, controls, **work)
    if type(gate) in (qp.CH, qp.CCZ) and any(isinstance(wire, tuple) for wire in gate.wires):
        return qp.ops.ControlledOp(step, controls, **work)
    return gate


def _control_counts(rep: Any, num_controls: int, work: dict[str, Any]) -> Counts:
    if num_controls and rep.op_type is qp.GlobalPhase:
        rep, num_controls = as_rep(qp.PhaseShift), num_controls - 1
    inner = layers(rep)[-1]
    if not num_controls:
        yield rep, 1
    elif issubclass(inner.op_type, qp.QubitUnitary) and issubclass(inner.op_type, OwnOperation):
        yield from controlled_counts(inner, num_controls, **work)
    else:
        yield controlled_resource_rep(rep.op_type, rep.params, num_controls, **work), 1


def _inverse(step: Operator) -> Operator:
    return step.base if isinstance(step, qp.ops.Adjoint) else qp.ops.Adjoint(step)


def _inverse_rep(rep: Any) -> Any:
    return layers(rep)[1] if rep.op_type is qp.ops.Adjoint else adjoint_rep(rep)


def keep_derivative(op: Operator) -> Circuit:
    """Yield a controlled rotation, with one control at a time if PennyLane could lose its angle.

    Besides the fault at zero, the graph system may make it a matrix, which autograd cannot be.
    A batch of angles under several controls has no decomposition at all.
    """
    generic = type(op) is qp.ops.ControlledOp and not holds_own(op)
    if not (generic and op.num_params == 1 and op.has_generator and _is_at_risk(op.data[0])):
        yield op
        return
    yield from _flips(op.control_wires, op.control_values)
    yield from _singly_controlled(op.base, op.control_wires)
    yield from _flips(op.control_wires, op.control_values)


def _singly_controlled(rotation: Operator, controls: Wires) -> Circuit:
    """The halves add up to the whole only where the last control and all others are set."""
    others, last = controls[:-1], controls[-1:]
    if not others:
        yield qp.ctrl(rotation, last)
        return
    root, inverse = (bind_new_parameters(rotation, [s * rotation.data[0]]) for s in (0.5, -0.5))
    for half in (root, inverse):
        yield from [qp.ctrl(half, last), qp.ctrl(qp.X(last), others)]
    yield from _singly_controlled(root, others)


def _is_at_risk(angle: Tensor) -> bool:
    is_batch = qp.math.ndim(angle) > 0
    return is_batch or _near_a_period(angle) or (qp.decomposition.enabled_graph() and isbox(angle))


def _near_a_period(angle: Tensor) -> bool:
    distance = qp.math.abs(qp.math.sin(qp.math.detach(angle) / 2))
    exact = constant_value(angle) is not None and distance < 1e-12
    return not exact and bool(truth(distance < 1e-4))
