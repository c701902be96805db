"""The decomposition and the generator of a controlled operation, which have no hook."""

from typing import Any

import pennylane as qp
from pennylane.operation import Operator

from ..diagonal_sum import DiagonalSum, projector
from ..recording import collect, deferred
from ..workarounds.controls import controlled_circuit
from ..workarounds.patching import patch
from ..wrappers import holds_own, innermost, is_own, unwraps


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


def _controls_phases(op: qp.ops.Controlled) -> bool:
    return is_own(innermost(op)) and op.has_generator and not op.has_matrix


@patch(qp.ops.Controlled, "generator", when=_controls_phases)
@qp.QueuingManager.stop_recording()
def generator(_original: Any, op: qp.ops.Controlled) -> Operator:
    """PennyLane's is no sum of Pauli words, so a gradient or a metric would make it dense."""
    chosen = projector([qp.Z([wire]).pauli_rep for wire in op.control_wires], op.control_values)
    return DiagonalSum.of(chosen @ op.base.generator().pauli_rep, op.wires)
