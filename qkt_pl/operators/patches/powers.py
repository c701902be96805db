"""Lazy powers of an evolution, which are that evolution at a multiple of its parameter.

PennyLane takes the principal root of the base's matrix and eigenvalues. That is another operator
than the one that it decomposes the same power into. An adjoint has no fractional power at all.
"""

import functools
from typing import Any

import pennylane as qp
from autograd.tracer import isbox
from pennylane.operation import Operator
from pennylane.wires import WiresLike

from ..._tensors import Tensor
from ..operation import OwnOperation
from ..workarounds.patching import patch
from ..wrappers import holds, innermost, is_own, unwrap


def _of_evolution(op: Operator, *_: Any, **__: Any) -> bool:
    base = innermost(op.base)
    return is_own(base) and base.is_evolution


@qp.QueuingManager.stop_recording()
def _eager(op: Operator) -> Operator:
    base, _, controls, values = unwrap(op)
    return qp.ops.Controlled(base, controls, values) if controls else base


def _needs_our_matrix(op: qp.ops.Pow, *_: Any, **__: Any) -> bool:
    return _of_evolution(op) or (is_own(innermost(op.base)) and any(map(isbox, op.base.data)))


@patch(qp.ops.Pow, "matrix", when=_needs_our_matrix)
@qp.QueuingManager.stop_recording()
def matrix(_original: Any, op: qp.ops.Pow, wire_order: WiresLike | None = None) -> Tensor:
    if _of_evolution(op):
        return _eager(op).matrix(wire_order)
    # autograd has no derivative of matrix_power, so the repetitions are multiplied out.
    factors = [step.matrix(wire_order or op.wires) for step in op.base.pow(op.z)]
    return functools.reduce(qp.math.matmul, factors)


@patch(qp.ops.Pow, "eigvals", when=_of_evolution)
def eigvals(_original: Any, op: qp.ops.Pow) -> Tensor:
    return _eager(op).eigvals()


@patch(qp.ops.Adjoint, "pow", when=lambda op, z: holds(op, OwnOperation))
def power_of_adjoint(_original: Any, op: qp.ops.Adjoint, z: Tensor) -> list[Operator]:
    return op.base.pow(-z)
