"""Let default.qubit apply an operator that has an action straight to the state.

The device accepts operators by their matrix, and builds that matrix for every adjoint, power and
control. Its kernels can be extended, but the names that it accepts without a matrix are private.
"""

from typing import Any

import numpy as np
import pennylane as qp
from pennylane.devices import default_qubit
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator

from .._tensors import Tensor, convert, dtype_name
from ..blocks.operation import OwnOperation
from .patching import WRAPPERS, holds_own, innermost, is_own, patch, unwrap, unwraps


def accept(kind: type[OwnOperation]) -> None:
    """Keep the device from decomposing an operator that has an action but no matrix."""
    for name in (kind.__name__, f"Adjoint({kind.__name__})"):
        default_qubit._special_operator_support.setdefault(name, _is_supported)


def _is_supported(op: Operator) -> bool:
    return _acts(op) or op.has_matrix or op.has_sparse_matrix


def _acts(op: Operator) -> bool:
    return unwraps(op) and innermost(op).has_action


def _trips_the_adjoint_method(op: Operator) -> bool:
    return holds_own(op) and (op.num_params > 1 or not _is_supported(op))


@patch(default_qubit, "adjoint_ops", when=_trips_the_adjoint_method)
def _suits_the_adjoint_method(_op: Operator) -> bool:
    """Have it decomposed.

    The adjoint method takes any constant operator, even one that the device cannot apply. It also
    skips one of several parameters when it numbers them, and silently loses other derivatives.
    """
    return False


def _apply(wrapped: Operator, state: Tensor, is_state_batched: bool = False, **_: Any) -> Tensor:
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


def _extend(kind: type) -> None:
    """Register the kernel for a class. What has no action reaches the kernel that it had before."""
    fallback = apply_operation.dispatch(kind)

    def kernel(op: Operator, *args: Any, **kwargs: Any) -> Tensor:
        acts = is_own(innermost(op)) and _acts(op)  # the first test is the quickest
        return (_apply if acts else fallback)(op, *args, **kwargs)

    apply_operation.register(kind, kernel)


for _kind in (OwnOperation, *WRAPPERS):
    _extend(_kind)
