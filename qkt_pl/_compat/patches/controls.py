"""The decomposition of a controlled operation, which PennyLane has no hook for."""

from typing import Any

import pennylane as qp
from pennylane.operation import Operator

from ..controls import controlled_circuit
from ..recording import collect, deferred
from ..wrappers import holds_own, unwraps
from .patching import patch


def _controls_own(op: qp.ops.Controlled) -> bool:
    generic = type(op) in (qp.ops.Controlled, qp.ops.ControlledOp)
    return generic and holds_own(op.base) and op.base.has_decomposition


@patch(qp.ops.Controlled, "decomposition", when=_controls_own)
def decomposition(_original: Any, op: qp.ops.Controlled) -> list[Operator]:
    work = {"work_wires": op.work_wires, "work_wire_type": op.work_wire_type}
    if unwraps(op):
        return collect(controlled_circuit(op, **work))
    steps = deferred(op.base.decomposition)  # of a product, say, whose factors come back here
    return collect(qp.ctrl(step, op.control_wires, op.control_values, **work) for step in steps)
