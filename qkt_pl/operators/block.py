"""PennyLane's operator protocol, written once for operations that act on several registers."""

import functools
import inspect
from collections.abc import Callable, Hashable
from typing import Any, ClassVar, Self

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires

from .._tensors import Tensor
from .operation import ORIGIN, Counts, OwnOperation, tally
from .recording import Circuit, collect, unrecorded
from .wire_order import WireOrder
from .workarounds.rules import register_rule


class Block(OwnOperation):
    """An operation defined by two static generators, which serve both decomposition systems.

    ``circuit`` takes the constructor's arguments and yields operators, so only a block that checks
    them needs a constructor. ``counts`` yields pairs of an operator and how often it occurs. It may
    ask for any hyperparameter, and for the width of a register as ``num_<register>``.

    An argument of ``circuit`` of the type ``Wires`` is a register, and ``op.wires`` holds them all.
    ``OwnOperation`` lists what a block may add for cheap controls and fast simulation.
    """

    circuit: ClassVar[Callable[..., Circuit]]
    counts: ClassVar[Callable[..., Counts]]
    circuit_signature: ClassVar[inspect.Signature]
    stage: ClassVar[str | None] = None  # the row of a resource estimate that these gates fall in

    num_params = 0

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if not hasattr(cls, "circuit"):  # a further base class
            return
        cls.resource_keys = {*inspect.signature(cls.counts).parameters, *ORIGIN}
        cls.circuit_signature = inspect.signature(cls.circuit)
        register_rule(cls)

    def __init__(self, *args: Any, **keywords: Any) -> None:
        _check_call(type(self), len(args), tuple(keywords))  # type: ignore[arg-type]
        params, hyperparameters = self.split(args, keywords)
        hyperparameters = _with_registers(type(self), hyperparameters)
        wires = hyperparameters.pop("wires")
        self.hyperparameters.update(hyperparameters)
        if others := [
            wire for register in _registers(hyperparameters).values() for wire in register
        ]:
            wires = Wires([*wires, *others])
        super().__init__(*params, wires=wires)

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that rebuild this operation."""
        return _arguments(self.wires, self.hyperparameters)

    @property
    def resource_params(self) -> dict[str, Any]:
        known = self.arguments | ORIGIN
        known |= {f"num_{name}": len(wires) for name, wires in _registers(known).items()}
        return {key: known[key] for key in self.resource_keys if key in known}

    @classmethod
    def compute_decomposition(
        cls, *params: Tensor, wires: Wires, **hyperparameters: Any
    ) -> list[Operator]:
        return collect(cls._ordered_circuit(params, Wires(wires), hyperparameters))

    @classmethod
    def _ordered_circuit(
        cls, params: tuple[Tensor, ...], wires: Wires, hyperparameters: dict[str, Any]
    ) -> Circuit:
        if cls.orders_wires:
            yield WireOrder(wires)
        yield from cls.circuit(*params, **_arguments(wires, hyperparameters))

    @classmethod
    def parts(cls, **resource_params: Any) -> dict[Any, int]:
        sizes = _sizes(resource_params)
        width = sum(size for name, size in sizes.items() if name.endswith("_wires"))
        order = {WireOrder.rep(num_wires=width): 1} if cls.orders_wires else {}
        return order | tally(cls.counts(**sizes))

    def controlled_steps(self) -> Circuit:
        yield from self.circuit(*self.data, **self.arguments)

    @classmethod
    def controlled_parts(cls, **resource_params: Any) -> dict[Any, int]:
        return tally(cls.counts(**_sizes(resource_params)))

    def map_wires(self, wire_map: dict[Hashable, Hashable]) -> Self:
        mapped = {
            name: Wires([wire_map.get(wire, wire) for wire in wires])
            for name, wires in _registers(self.arguments).items()
        }
        with qp.QueuingManager.stop_recording():
            return type(self)(*self.data, **(self.arguments | mapped))

    def __repr__(self) -> str:
        listed = {name: wires.tolist() for name, wires in _registers(self.arguments).items()}
        keywords = [f"{name}={value!r}" for name, value in (self.arguments | listed).items()]
        return f"{self.name}({', '.join([*map(repr, self.data), *keywords])})"


class Composite(Block):
    """A few whole operations, which are cheap enough to count by building them."""

    @property
    def resource_params(self) -> dict[str, Any]:
        parts = reps_of(self.circuit(*self.data, **self.arguments))
        return {"num_work_wires": 0} | super().resource_params | {"parts": parts}

    @staticmethod
    def counts(parts: tuple[Any, ...], num_wires: int, num_work_wires: int) -> Counts:
        yield from ((part, 1) for part in parts)  # the widths size the step that orders wires


def reps_of(circuit: Circuit) -> tuple[Any, ...]:
    """Return the resource representation of each step. Building a block computes no matrix."""
    with unrecorded():
        return tuple(qp.resource_rep(type(op), **op.resource_params) for op in circuit)


@functools.cache  # binding a signature takes longer than building a block
def _check_call(kind: type[Block], num_args: int, given: tuple[str, ...]) -> None:
    """Refuse arguments that ``circuit`` would refuse, which runs only much later."""
    args, keywords = [None] * num_args, dict.fromkeys(given)
    try:
        kind.circuit_signature.bind_partial(*args, **keywords)  # names a misspelt keyword
        kind.circuit_signature.bind(*args, **keywords)  # names a missing one
    except TypeError as error:
        names = ", ".join(kind.circuit_signature.parameters)
        raise TypeError(f"{kind.__name__}: {error}. Its arguments are {names}.") from None


def _with_registers(kind: type[Block], arguments: dict[str, Any]) -> dict[str, Any]:
    """Return the arguments with each register as ``Wires``, since only those join ``op.wires``."""
    declared = kind.circuit_signature.parameters
    converted = {}
    for name, value in arguments.items():
        if name == "wires" or (name in declared and declared[name].annotation is Wires):
            value = value if type(value) is Wires else Wires(value)
        elif isinstance(value, list | range):
            raise TypeError(
                f"{kind.__name__} got {name}={value!r}. If that is a register, annotate it as "
                "Wires in circuit. Otherwise pass a tuple."
            )
        converted[name] = value
    return converted


def _sizes(resource_params: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in resource_params.items() if name not in ORIGIN}


def _registers(arguments: dict[str, Any]) -> dict[str, Wires]:
    return {name: value for name, value in arguments.items() if Wires in type(value).__mro__}


def _arguments(all_wires: Wires, hyperparameters: dict[str, Any]) -> dict[str, Any]:
    others = sum(map(len, _registers(hyperparameters).values()))
    return {"wires": all_wires[:-others] if others else all_wires, **hyperparameters}
