"""``qp.metric_tensor`` and ``qp.gradients.quantum_fisher``, which are wrong for many gates.

They reach our operations through the same calls as the devices do, and as the adjoint metric
tensor, which is right. PennyLane passes no word of who is asking, so only the call stack can tell.
"""

import importlib
import sys
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any

import pennylane as qp
from pennylane.operation import Operator

_metric = importlib.import_module("pennylane.gradients.metric_tensor")
_FISHER = qp.gradients.quantum_fisher.tape_transform
_compiling = ContextVar("compiling", default=False)


def _caller(function: Callable[..., Any]) -> dict[str, Any] | None:
    """Return the variables of a function if it is on the call stack."""
    frame: Any = sys._getframe()
    code = function.__code__
    while frame and frame.f_code is not code:
        frame = frame.f_back
    return frame and frame.f_locals


def refuse_under_fisher(op: Operator) -> None:
    """Raise if ``quantum_fisher`` is about to decompose trainable parameters of an operation.

    It would apply the chain rule to the parameters from before, and so return a matrix of the wrong
    size or with wrong entries.
    """
    trainable = fisher["tape"].get_parameters() if (fisher := _caller(_FISHER)) else []
    if any(value is parameter for value in op.data for parameter in trainable):
        raise _wrong_fisher(f"a trainable {op.name}, which has no generator")


def _wrong_fisher(case: str) -> ValueError:
    return ValueError(
        f"qp.gradients.quantum_fisher is wrong for {case}. Use "
        "4 * qp.adjoint_metric_tensor(qnode)(...), which is the same matrix."
    )


def as_a_metric_needs(circuit: Iterable[Operator]) -> list[Operator]:
    """Return a decomposition. For ``metric_tensor``, only RX, RY and RZ in it have parameters.

    It takes the wrong generator for ``PhaseShift``, and the wrong wire order for other gates.
    """
    if _compiling.get() or not _caller(_metric._expand_metric_tensor):
        return list(circuit)
    token = _compiling.set(True)  # so an inner circuit keeps the phase that a control may need
    try:
        steps = list(circuit)
        if _caller(_FISHER) and any(qp.math.requires_grad(x) for op in steps for x in op.data):
            raise _wrong_fisher("trainable operations that it has to decompose")
        return [gate for step in steps for gate in _rotations(step)]
    finally:
        _compiling.reset(token)


def _rotations(op: Operator) -> Iterator[Operator]:
    if not op.data or op.name in ("RX", "RY", "RZ"):
        yield op
    elif not isinstance(op, qp.GlobalPhase):  # which no metric sees
        for step in op.decomposition():
            yield from _rotations(step)


def check_generator_for_metric() -> None:
    """Raise if ``metric_tensor`` is about to misuse the generator of one of our operations.

    It measures the generators of a layer together, and reads them as if their wires came in the
    order of first use. Between layers it applies a generator as a gate, which no shots can sample.
    """
    remedy = "Use qp.adjoint_metric_tensor, or pass approx=None and allow_nonunitary=False."
    if (test := _caller(_metric._get_first_term_tapes)) and test["shots"]:
        raise ValueError(f"qp.metric_tensor with shots is wrong for this generator. {remedy}")
    if not (layer := _caller(_metric._metric_tensor_cov_matrix)):
        return
    order, op, ops = layer["tape"].wires, layer["op"], layer["curr_ops"]
    for other in [op] if layer["diag_approx"] else ops:
        places = [
            i for each in ops if each is op or each is other for i in order.indices(each.wires)
        ]
        if places != sorted(places):
            raise ValueError(
                f"qp.metric_tensor is wrong for {op.name} here, since the wires of its layer, "
                f"{[order[i] for i in places]}, are not in their order of first use. {remedy}"
            )
