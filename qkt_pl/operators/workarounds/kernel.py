"""How default.qubit applies one of our operations to a state, where it would build a matrix."""

from typing import Any

import numpy as np
import pennylane as qp
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator

from ..._tensors import Tensor, convert, dtype_name
from ..wrappers import innermost, unwrap, unwraps


def acts(op: Operator) -> bool:
    """Whether an operator is one of ours with an action, inside any wrappers."""
    return unwraps(op) and innermost(op).has_action


def apply(op: Operator, state: Tensor, is_state_batched: bool = False, **_: Any) -> Tensor:
    """Apply an operation by its action, or else step by step.

    The adjoint metric tensor passes every constant operation, without asking if it has a matrix.
    """
    if acts(op):
        return _by_action(op, state, is_state_batched)
    with qp.QueuingManager.stop_recording():
        for step in op.decomposition():
            state = apply_operation(step, state, is_state_batched)
            is_state_batched = is_state_batched or step.batch_size is not None
    return state


def _by_action(wrapped: Operator, state: Tensor, is_state_batched: bool) -> Tensor:
    op, inverse, controls, values = unwrap(wrapped)
    num_wires = state.ndim - is_state_batched
    others = [wire for wire in range(num_wires) if wire not in wrapped.wires]
    layout = [*controls, *others, *op.wires]
    state = qp.math.transpose(state, _with_batch(layout, is_state_batched))
    sizes = [2 ** len(controls)] * bool(controls) + [2 ** len(others), 2 ** len(op.wires)]
    state = qp.math.reshape(state, (*state.shape[:is_state_batched], *sizes))

    with qp.QueuingManager.stop_recording():
        act = op.act_inversely if inverse else op.act
        if controls:
            chosen = int("".join(str(int(value)) for value in values), 2)
            active = qp.math.expand_dims(act(state[..., chosen, :, :]), -3)
            mask = convert(np.eye(sizes[0], 1, -chosen)[..., None], dtype_name(active), like=active)
            state = mask * active + (1 - mask) * convert(state, dtype_name(active), like=active)
        else:
            state = act(state)

    batch = state.shape[: -len(sizes)]
    state = qp.math.reshape(state, (*batch, *[2] * num_wires))
    return qp.math.transpose(state, _with_batch(np.argsort(layout).tolist(), bool(batch)))


def _with_batch(axes: list[int], batched: bool) -> list[int]:
    return [0, *(axis + 1 for axis in axes)] if batched else axes
