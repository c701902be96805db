"""The phase gate of operations that have no generator."""

import pennylane as qp
from pennylane.wires import WiresLike

from .._tensors import Tensor
from ..blocks.operation import Circuit
from .gates import phase_shift


def u1(angle: Tensor, wire: WiresLike) -> Circuit:
    """Yield ``phase_shift`` as a ``U1``, which ``qp.metric_tensor`` gets right."""
    *start, _ = phase_shift(angle, wire)
    yield from [*start, qp.U1(angle, wire)]
