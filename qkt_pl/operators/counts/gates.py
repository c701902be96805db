"""Gate counts at any size, from the counts that stand beside each circuit."""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pennylane as qp
from pennylane.operation import Operator

from ..operation import ORIGIN, OwnOperation, as_rep, tally
from ..recording import unrecorded
from ..workarounds.controls import controlled_counts
from ..wrappers import layers

ROTATIONS = ("RX", "RY", "RZ")
HARDWARE = frozenset({"CNOT", *ROTATIONS, "GlobalPhase"})
LOGICAL = HARDWARE | {
    *("Hadamard", "PauliX", "PauliY", "PauliZ", "S", "T"),
    *("Toffoli", "TemporaryAND", "Adjoint(TemporaryAND)"),
}

# The gates of each stage, by name. Those that no block claims stand under None.
Stages = dict[str | None, Counter[str]]


class OperatorKind(NamedTuple):
    """A kind of operator, under controls, and with its angle if that is fixed."""

    rep: Any
    controls: int = 0
    zeros: int = 0  # how many of the controls ask for 0
    inverse: bool = False
    angle: float | None = None
    tensor: bool = False  # under two controls PennyLane has other gates for a tensor than a float

    @classmethod
    def of(cls, counted: Any, outer: "OperatorKind | None" = None) -> "OperatorKind":
        """Unwrap what a block's ``counts`` yields, and add the controls of ``outer``."""
        *wrappers, base = layers(as_rep(counted))
        controls, zeros = (
            sum(wrapper.params.get(key, 0) for wrapper in wrappers)
            for key in ("num_control_wires", "num_zero_control_values")
        )
        # Only an AND costs another amount backwards, and every block undoes its own.
        adjoints = sum(wrapper.op_type is qp.ops.Adjoint for wrapper in wrappers)
        inverse = base.op_type is qp.TemporaryAND and adjoints % 2 == 1
        if outer is not None:
            controls, zeros = controls + outer.controls, zeros + outer.zeros
        tensor = controls > 0 and outer is not None and outer.tensor
        return cls(base, controls, zeros, inverse, tensor=tensor)

    @classmethod
    def like(cls, op: Operator) -> "OperatorKind":
        """Return the kind and size of an operator."""
        tensor = qp.math.get_interface(*op.data) != "numpy"
        return cls(qp.resource_rep(type(op), **op.resource_params), tensor=tensor)


def logical_gates(part: OperatorKind) -> Stages:
    """Count gates of the set ``LOGICAL``. Its rotations are only those that need synthesis."""
    return by_stage(part, logical_leaf)


def total(stages: Stages) -> Counter[str]:
    """Add up the stages."""
    return sum(stages.values(), Counter())


@functools.lru_cache(maxsize=2048)
def by_stage(part: OperatorKind, leaf: Callable[[OperatorKind], Counter[str] | None]) -> Stages:
    """Expand a part until ``leaf`` returns a count, and add those up."""
    if (gates := leaf(part)) is not None:
        return {None: gates}
    stages: Stages = defaultdict(Counter)
    own = getattr(part.rep.op_type, "stage", None)
    for inner, number in _parts(part).items():
        for name, gates in by_stage(inner, leaf).items():
            stages[name or own] += Counter({gate: number * n for gate, n in gates.items()})
    return dict(stages)


def eighths(angle: float) -> int | None:
    """Return a constant angle in eighths of a turn, or None if that is no whole number.

    Only a few turns are looked at, because every large float is a whole number.
    """
    steps = angle / (math.pi / 4)
    return (
        round(steps)
        if abs(steps) <= 64 and math.isclose(steps, round(steps), rel_tol=1e-15)
        else None
    )


@functools.lru_cache(maxsize=1024)
def _parts(part: OperatorKind) -> dict[OperatorKind, int]:
    """Count the parts one level down."""
    rep = part.rep
    if hasattr(rep.op_type, "device_form"):
        rep = rep.op_type.device_form(rep.params, part.controls > 0)
    kind, params = rep.op_type, rep.params
    outer = part  # the controls that are still to be applied
    if not issubclass(kind, OwnOperation):
        rule = next(rule for rule in qp.list_decomps(kind) if rule.is_applicable(**params))
        counts = rule.compute_resources(**params).gate_counts
    elif part.controls:
        counts = tally(controlled_counts(rep, part.controls, part.zeros))
        outer = part._replace(controls=0, zeros=0)
    else:
        counts = kind.parts(**params)
    parts = Counter(tally((OperatorKind.of(counted, outer), n) for counted, n in counts.items()))

    fixed = Counter(() if part.controls else _fixed_rotations(kind, params))
    for (name, angle), number in fixed.items():
        if eighths(angle) is not None:
            generic = OperatorKind.of(getattr(qp, name))
            parts.update({generic: -number, generic._replace(angle=angle): number})
    return +parts


def _fixed_rotations(kind: type, params: dict[str, Any]) -> Iterator[tuple[str, float]]:
    """Yield the gates of a decomposition whose angles are known and may need no synthesis.

    A block or a recipe can list them in a method ``fixed_rotations``.
    """
    if hasattr(kind, "fixed_rotations"):
        yield from kind.fixed_rotations(**{k: v for k, v in params.items() if k not in ORIGIN})
    elif hasattr(params.get("recipe"), "fixed_rotations"):
        for name, angle in params["recipe"].fixed_rotations():  # some are results of a search
            yield name, round(angle / math.pi, 12) * math.pi


def hardware_leaf(part: OperatorKind) -> Counter[str] | None:
    """Count a small gate as ``qp.transforms.decompose`` to the set ``HARDWARE`` would."""
    gates = _small_circuit(part, HARDWARE)
    return None if gates is None else Counter(gate.name for gate in gates)


def logical_leaf(part: OperatorKind) -> Counter[str] | None:
    """Count one of PennyLane's small gates, or return None for anything larger."""
    gates = _small_circuit(part, LOGICAL)
    return None if gates is None else Counter(name for gate in gates for name in _clifford_t(gate))


def _clifford_t(gate: Operator) -> list[str]:
    """Name the Clifford and T gates of a rotation by eighths of a turn, or else the gate."""
    steps = eighths(float(gate.data[0])) if gate.name in ROTATIONS else None
    if steps is None:
        return [gate.name]
    names = [name for bit, name in enumerate(("T", "S", "PauliZ")) if steps >> bit & 1]
    basis = {"RX": 2 * ["Hadamard"], "RY": [*2 * ["Hadamard", "S"], "PauliZ"], "RZ": []}
    return names + basis[gate.name] if names else []  # a whole turn needs no change of basis


def _small_circuit(part: OperatorKind, gate_set: frozenset[str]) -> list[Operator] | None:
    """Build and decompose one of PennyLane's small gates. Return None for anything larger."""
    kind, params = part.rep.op_type, part.rep.params
    with unrecorded():
        if kind is qp.SelectPauliRot:
            target, random = params["num_wires"] - 1, np.random.default_rng(0)
            op = kind(random.random(2**target), range(target), target, params["rot_axis"])
        elif kind is qp.MultiControlledX:
            controls, zeros = params["num_control_wires"], params["num_zero_control_values"]
            op = kind(range(controls + 1), [i >= zeros for i in range(controls)])
        elif issubclass(kind, OwnOperation) or (params and kind is not qp.MultiRZ):
            return None
        else:
            angle = 1.0 if part.angle is None else part.angle
            number = 0 if kind is qp.Identity else kind.num_params
            angles = number * [qp.numpy.array(angle) if part.tensor else angle]
            op = kind(*angles, wires=range(params.get("num_wires", kind.num_wires or 1)))
        op = qp.adjoint(op) if part.inverse else op
        if part.controls:
            values = [i >= part.zeros for i in range(part.controls)]
            op = qp.ctrl(op, range(-part.controls, 0), values)
        return list(_decomposed(op, gate_set))


def _decomposed(op: Operator, gate_set: frozenset[str]) -> Iterator[Operator]:
    if op.name in gate_set:
        yield op
    else:
        for step in op.decomposition():
            yield from _decomposed(step, gate_set)
