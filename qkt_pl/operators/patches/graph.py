"""Our operators in the graph-based decomposition system.

PennyLane keys rules by the bare name of a class. So it would try its own on our gates that borrow
its names. Its generic rules for wrappers compete with ours on cost, and some of their results give
wrong derivatives.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

import pennylane as qp
from pennylane.decomposition import DecompositionGraph
from pennylane.decomposition.utils import to_name
from pennylane.operation import Operator
from pennylane.wires import Wires

from ..._tensors import Tensor
from ..operation import OwnOperation, adjoint_rep, as_rep, check_power, tally
from ..recording import Circuit, collect, deferred
from ..wire_order import WireOrder
from ..workarounds.controls import controlled_circuit, controlled_counts
from ..workarounds.patching import patch
from ..workarounds.rules import own_rule
from ..wrappers import innermost, layers


def _has_own_rule(_graph: DecompositionGraph, rep: Any, *_: Any, **__: Any) -> bool:
    *wrappers, base = layers(rep)
    if not issubclass(base.op_type, OwnOperation):
        return False
    kinds = [wrapper.op_type for wrapper in wrappers]
    if qp.ops.Pow in kinds:
        if not base.op_type.is_evolution:
            check_power(base.name, math.prod(wrapper.params.get("z", 1) for wrapper in wrappers))
        return base.op_type.is_evolution or _is_negative_power(wrappers) or _is_zero_power(wrappers)
    is_stacked_adjoint = len(kinds) >= 2 and all(kind is qp.ops.Adjoint for kind in kinds)
    return not is_stacked_adjoint  # PennyLane's own rule cancels those in pairs


def _is_negative_power(wrappers: list[Any]) -> bool:
    z = wrappers[0].params.get("z")
    return len(wrappers) == 1 and isinstance(z, int) and z < 0


def _is_zero_power(wrappers: list[Any]) -> bool:
    return any(wrapper.params.get("z") == 0 for wrapper in wrappers)


@patch(DecompositionGraph, "_get_decompositions", when=_has_own_rule)
def rules(
    original: Any, graph: DecompositionGraph, rep: Any, *args: Any, **kwargs: Any
) -> list[Any]:
    *wrappers, base = layers(rep)
    chosen = {*graph._fixed_decomps, *graph._alt_decomps}
    if chosen & {to_name(layer) for layer in (*wrappers, base)}:  # the user's rules come first
        return list(original(graph, rep, *args, **kwargs)) or [_rule(wrappers, base)]
    borrowed = issubclass(base.op_type, qp.QubitUnitary)  # those rules are for PennyLane's gate
    registered = [] if borrowed else qp.list_decomps(to_name(rep))
    return [*(rule for rule in registered if rule.name != "qkt_pl"), _rule(wrappers, base)]


def _rule(wrappers: list[Any], base: Any) -> Any:
    if not wrappers:
        return own_rule(base.op_type)
    if _is_zero_power(wrappers) and not base.op_type.is_evolution:  # PennyLane's loses a batch
        return _rule_of({qp.RZ: base.op_type.num_params}, lambda base, **_: innermost(base).pow(0))
    if _is_negative_power(wrappers) and not base.op_type.is_evolution:
        return _rule_of({adjoint_rep(base): -wrappers[0].params["z"]}, lambda base, z: base.pow(z))
    controls = [w.params for w in wrappers if "num_control_wires" in w.params]
    inverse = sum(w.op_type is qp.ops.Adjoint for w in wrappers) % 2 == 1
    if len(wrappers) == 1 and inverse:
        return _adjoint_rule(base)

    def total(name: str) -> int:
        return sum(control[name] for control in controls)

    work_keys = ("num_work_wires", "work_wire_type") if controls else ()
    work = {key: controls[0][key] for key in work_keys}  # those of the outermost control
    counts = tally(
        controlled_counts(
            base,
            total("num_control_wires"),
            total("num_zero_control_values"),
            inverse and not base.op_type.has_adjoint,
            **work,
        )
    )
    if base.op_type.orders_wires:
        parts = map(as_rep, base.op_type.parts(**base.params))
        width = next(part.params["num_wires"] for part in parts if part.op_type is WireOrder)
        counts[WireOrder.rep(num_wires=width + total("num_control_wires"))] = 1

    return _rule_of(counts, lambda **hyper: _controlled_steps(wrappers[0].op_type(**hyper)))


def _rule_of(counts: dict[Any, int], steps: Callable[..., Iterable[Operator]]) -> Any:
    """Return the rule for a wrapper, whose steps follow from its hyperparameters."""

    # A new parameter may gain or lose a shortcut, which counts cannot see.
    @qp.register_resources(counts, exact=False, name="qkt_pl")
    def circuit(*_: Tensor, wires: Wires, **hyperparameters: Any) -> None:
        collect(deferred(lambda: steps(**hyperparameters)))

    return circuit


def _controlled_steps(op: Operator) -> Circuit:
    inner = op
    while isinstance(inner, qp.ops.Adjoint | qp.ops.Pow):
        inner = inner.base
    keys = ("work_wires", "work_wire_type") if isinstance(inner, qp.ops.Controlled) else ()
    yield from controlled_circuit(op, **{key: inner.hyperparameters[key] for key in keys})


def _adjoint_rule(base: Any) -> Any:
    if base.op_type.has_adjoint:
        return _rule_of({base: 1}, lambda base: [base.adjoint()])
    parts = base.op_type.parts(**base.params).items()
    return _rule_of({adjoint_rep(as_rep(part)): n for part, n in parts}, _reversed_steps)


def _reversed_steps(base: OwnOperation) -> list[Operator]:
    """Invert a circuit. PennyLane's own rule would move the ``WireOrder`` to the end."""
    steps = base.decomposition()
    order = [step for step in steps if type(step) is WireOrder]
    gates = [step for step in steps if type(step) is not WireOrder]
    return [qp.ops.Adjoint(step) for step in (*order, *reversed(gates))]
