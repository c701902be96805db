"""A batch of rotations on a batch of states, which default.qubit gets wrong from 12 wires on.

There it sends an autograd state to a kernel that cannot pair the two batches. The result is wrong
at a batch of 2, and raises at any other. Our work wires make a circuit that wide, so the user's own
rotations meet the fault too. This patch therefore acts on any operator, but only in that case.
"""

import importlib
from typing import Any

from pennylane.operation import Operator

from ..._tensors import Tensor
from ..workarounds.patching import patch

_kernels = importlib.import_module("pennylane.devices.qubit.apply_operation")


def _has_two_batches(op: Operator, state: Tensor, is_state_batched: bool = False) -> bool:
    return is_state_batched and op.batch_size is not None


@patch(_kernels, "apply_operation_tensordot", when=_has_two_batches)
def pair_batches(_original: Any, *args: Any, **kwargs: Any) -> Tensor:
    return _kernels.apply_operation_einsum(*args, **kwargs)
