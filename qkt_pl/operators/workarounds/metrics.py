"""The metric and gradient transforms of a QNode, with an expansion that suits our operations.

PennyLane's keeps only generators of one term. Under JAX it stops short, and ``quantum_fisher`` has
none. Both then apply the chain rule of other parameters than they differentiated.
"""

import copy
import math
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import autograd
import numpy as np
import pennylane as qp
from pennylane.gradients import (
    finite_diff,
    hadamard_grad,
    param_shift,
    param_shift_hessian,
    spsa_grad,
)
from pennylane.operation import Operator
from pennylane.ops.functions import bind_new_parameters
from pennylane.tape import QuantumScript

from ..._tensors import Tensor, interface_of, shape_of
from ..wire_order import WireOrder
from ..wrappers import holds_own, innermost, is_own, unwrap, unwraps

_GRADIENTS = (param_shift, finite_diff, spsa_grad, hadamard_grad)
Expansion = tuple[list[QuantumScript], Callable[[Any], Any]]


def _for_the_adjoint_method(tape: QuantumScript) -> Expansion:
    return _expand(tape, lambda op: True)


def _for_measuring(
    tape: QuantumScript,
    argnum: Any = None,
    approx: str | None = None,
    allow_nonunitary: bool = True,
    *_: Any,
    **__: Any,
) -> Expansion:
    def suits(op: Operator) -> bool:
        if approx is not None or op.name in ("RX", "RY", "RZ", "GlobalPhase"):
            return op.name != "GlobalPhase"  # which no metric sees, and which has no steps
        # The full metric applies a generator's matrix as a gate, which no shots can sample.
        return allow_nonunitary and not tape.shots and qp.generator(op)[0].wires == op.wires

    return _expand(tape, suits, approx)


def _for_fisher(tape: QuantumScript, device: Any, *args: Any, **kwargs: Any) -> Expansion:
    expand = _for_the_adjoint_method if _is_simulated(tape, device) else _for_measuring
    return expand(tape, *args, **kwargs)


def _for_gradients(original: Any) -> Callable[..., Expansion]:
    def expand(tape: QuantumScript, *args: Any, **kwargs: Any) -> Expansion:
        if any(interface_of(value) == "jax" for value in tape.get_parameters()):
            [tape], _ = _expand(tape, lambda op: original is hadamard_grad or not holds_own(op))
        return original.expand_transform(tape, *args, **kwargs)

    return expand


def _for_the_hessian(tape: QuantumScript, *args: Any, **kwargs: Any) -> Expansion:
    """PennyLane's chain rule has no term for the second derivative of a gate's angle."""
    for index in {tape.par_info[index]["op_idx"] for index in tape.trainable_params}:
        op = tape[index]
        if _bends_an_angle(op):
            raise ValueError(
                f"param_shift_hessian is wrong for {op.name}, whose gates have angles that are not "
                "linear in its parameters. Differentiate twice a QNode with max_diff=2."
            )
    return _for_gradients(param_shift_hessian)(tape, *args, **kwargs)


def _bends_an_angle(op: Operator) -> bool:
    """Whether an angle of the gates has a second derivative, at one point of no special kind."""
    if not (holds_own(op) and _may_train(op) and op.has_decomposition):
        return False
    if isinstance(op, qp.ops.Conditional):
        return _bends_an_angle(op.base)
    if not unwraps(op):
        return any(map(_bends_an_angle, op.decomposition()))

    def mixed_angles(x: Tensor) -> Tensor:
        point = [(x if _may_vary(v) else 0.4) * np.ones(shape_of(v)) for v in op.data]
        gates = _steps(bind_new_parameters(op, point), lambda _: True, trained=True)
        angles = [gate.data[0] for gate in gates if _may_train(gate) and not _is_unseen(gate)]
        # Unequal weights keep two angles from cancelling. x^2 keeps autograd from warning of a 0.
        return sum((1 + k) ** 0.5 * qp.math.sum(angle) for k, angle in enumerate(angles)) + x**2

    return not np.isclose(autograd.grad(autograd.grad(mixed_angles))(0.3), 2)


def _is_unseen(gate: Operator) -> bool:
    """Whether a gate is a global phase under no control."""
    return getattr(innermost(gate), "stage", None) == "global phase" and not unwrap(gate).controls


def _fisher(tape: QuantumScript, device: Any, *args: Any, **kwargs: Any) -> Expansion:
    """Do as ``quantum_fisher``, which would expand the tape once more."""
    simulated = _is_simulated(tape, device)
    metric = qp.adjoint_metric_tensor if simulated else qp.metric_tensor
    tapes, finish = metric.tape_transform(tape, *args, **kwargs)
    return tapes, lambda tapes: 4 * finish(tapes if simulated else qp.execute(tapes, device))


def _is_simulated(tape: QuantumScript, device: Any) -> bool:
    return isinstance(device, qp.devices.DefaultQubit) and not tape.shots


def _expand(
    tape: QuantumScript, suits: Callable[[Operator], bool], approx: str | None = None
) -> Expansion:
    """Decompose each trainable operation until its generators suit, and others only if needed."""
    trained = {tape.par_info[index]["op_idx"] for index in tape.trainable_params}
    operations = []
    for index, op in enumerate(tape.operations):
        steps = list(_steps(op, suits, index in trained))
        if approx and index in trained and holds_own(op):
            _warn_if_split(op, list(filter(_may_train, steps)), approx)
        operations += steps
    # The last step keeps the tape ours, for the patch that reads the generators.
    expanded = tape.copy(operations=[*operations, WireOrder(tape.wires)])
    parameters = expanded.get_parameters(trainable_only=False)
    expanded.trainable_params = qp.math.get_trainable_indices(parameters)
    return [expanded], lambda results: results[0]


def _steps(op: Operator, suits: Callable[[Operator], bool], trained: bool) -> Iterator[Operator]:
    if trained and _may_train(op):
        is_ready = op.num_params == 1 and op.has_generator and suits(op)
    else:
        is_ready = op.has_matrix or is_own(innermost(op)) or isinstance(op, qp.StatePrep)
    if is_ready or not op.has_decomposition:
        yield copy.copy(op)  # the full metric loses an object that occurs twice
    else:
        for step in op.decomposition():
            yield from _steps(step, suits, trained)


def _may_train(op: Operator) -> bool:
    return any(map(_may_vary, op.data))


def _may_vary(value: Any) -> bool:
    """JAX expands a circuit both with plain arrays and with traced ones, and the two must agree."""
    return interface_of(value) == "jax" or qp.math.requires_grad(value)


def _warn_if_split(op: Operator, gates: list[Operator], approx: str) -> None:
    sizes = [math.prod(shape_of(value)) for value in filter(_may_vary, op.data)]
    # The entries of a vector can each have an operation of ours. Plain gates mix them.
    if len(gates) > (sum(sizes) if all(map(holds_own, gates)) else len(sizes)):
        warnings.warn(
            f"approx={approx!r} drops the terms between the {len(gates)} trainable gates of "
            f"{op.name}, so even the diagonal of this metric may be far off. Pass approx=None with "
            "a spare wire, or use qp.adjoint_metric_tensor, as QNGOptimizer's metric_tensor_fn.",
            stacklevel=2,
        )


def _like(original: Any, expand: Any, compute: Any = None) -> tuple[Any, Any]:
    return original.tape_transform, qp.transform(
        compute or original.tape_transform,
        expand_transform=qp.QueuingManager.stop_recording()(expand),
        classical_cotransform=original.classical_cotransform,
        is_informative=original.is_informative,
        final_transform=True,
        use_argnum_in_expand=True,
    )


# What stands in for each of PennyLane's transforms, by its function of a tape.
STAND_INS = dict(
    [
        _like(qp.adjoint_metric_tensor, _for_the_adjoint_method),
        _like(qp.metric_tensor, _for_measuring),
        _like(qp.gradients.quantum_fisher, _for_fisher, _fisher),
        _like(param_shift_hessian, _for_the_hessian),
        *(_like(gradient, _for_gradients(gradient)) for gradient in _GRADIENTS),
    ]
)
