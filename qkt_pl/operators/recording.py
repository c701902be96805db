"""Building operators without queuing or capturing them, which PennyLane has no one way to do."""

import contextlib
import copy
import functools
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires

from .._tensors import Tensor
from ..synthesis.gates import Gate
from .workarounds.batched_phases import batch_safe

Circuit = Iterator[Operator]

# With its type, or a function that it decorates would lose its signature in editors.
unqueued: Callable[[], contextlib.ContextDecorator] = qp.QueuingManager.stop_recording


@contextlib.contextmanager
def unrecorded() -> Iterator[None]:
    """Neither queue nor capture operators. ``capture.pause`` alone would switch capture on."""
    pause = qp.capture.pause() if qp.capture.enabled() else contextlib.nullcontext()
    with pause, qp.QueuingManager.stop_recording():
        yield


def collect(circuit: Iterable[Operator]) -> list[Operator]:
    """Run a circuit generator, and queue or capture just the operators that it yields."""
    with unrecorded():
        operators = list(map(batch_safe, circuit))
    if qp.capture.enabled():
        return [qp.pytrees.unflatten(*qp.pytrees.flatten(op)) for op in operators]
    if qp.QueuingManager.recording():
        # Not op.queue(): an adjoint would take its base, yielded earlier, out of the queue.
        operators = list(map(copy.copy, operators))
        for op in operators:
            qp.QueuingManager.append(op)
    return operators


def constant_gate(kind: Any, *wires: Hashable) -> Operator:
    """Return a gate without parameters, unrecorded. Building a CNOT costs ten times a copy."""
    if all(type(wire) in (int, str) for wire in wires):
        return copy.copy(_prototype(kind, wires))
    with unrecorded():
        return kind(wires)


@functools.lru_cache(maxsize=4096)
def _prototype(kind: Any, wires: tuple[Hashable, ...]) -> Operator:
    with unrecorded():
        gate = kind(wires)
    _ = gate.batch_size  # which each copy would otherwise work out anew
    return gate


def deferred(build: Callable[[], Iterable[Operator]]) -> Circuit:
    """Make a circuit of a function, which then runs inside ``collect`` and queues nothing."""
    yield from build()


def operators(gates: Sequence[Gate], wires: Wires, scale: Tensor = None) -> Circuit:
    """Turn gate records into operators, with every angle multiplied by any ``scale``."""
    # Each product lengthens the autodiff trace.
    scaled = functools.cache(lambda angle: angle * scale)
    for name, positions, angle in gates:
        if name == "CNOT":
            yield constant_gate(qp.CNOT, *(wires[position] for position in positions))
        else:
            angle = angle if scale is None else scaled(angle)
            yield getattr(qp, name)(angle, wires=[wires[positions[0]]])
