"""The base of all our operators: what one offers for powers, controls, counts and simulators."""

import copy
from collections.abc import Iterable, Iterator
from typing import Any, ClassVar, Self

import pennylane as qp
from pennylane.operation import Operation, Operator
from pennylane.wires import Wires
from scipy.linalg import fractional_matrix_power

from .._tensors import Tensor, constant_value
from .recording import Circuit, collect
from .workarounds.hooks import HookedOperation

Counts = Iterator[tuple[Any, int]]

# A resource parameter that no operator of another package has, whatever its name.
ORIGIN = {"origin": "qkt_pl"}

MAX_POWER = 10_000  # of an operation that a power repeats


def tally(counts: Iterable[tuple[Any, int]]) -> dict[Any, int]:
    """Add up pairs of an operator and a number."""
    total: dict[Any, int] = {}
    for op, number in counts:
        total[op] = total.get(op, 0) + number
    return total


def adjoint_rep(rep: Any) -> Any:
    """Return the resource representation of an operator's adjoint."""
    return qp.decomposition.adjoint_resource_rep(rep.op_type, rep.params)


def as_rep(part: Any) -> Any:
    """Return the resource representation of a part, which counts may give as a bare class."""
    return qp.resource_rep(part) if isinstance(part, type) else part


class OwnOperation(HookedOperation):
    """An operation of this package."""

    # The kinds of step in ``controlled_steps`` that cancel when the others are left out, as a
    # change of basis and its inverse do. They need no control.
    cancelling: ClassVar[tuple[type, ...]] = ()
    # Whether a power is the same operation with a multiple of its last parameter.
    is_evolution: ClassVar[bool] = False
    # Whether the decomposition starts by touching the wires in their order.
    orders_wires: ClassVar[bool] = False

    grad_method: Any = None  # so gradient transforms differentiate the decomposition

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if cls.is_evolution:  # PennyLane reads has_adjoint from whether this method is overridden
            cls.adjoint = lambda self: self.pow(-1)[0]

    @property
    def arguments(self) -> dict[str, Any]:
        """The keyword arguments that rebuild this operation."""
        return {"wires": self.wires, **self.hyperparameters}

    def with_parameters(self, *params: Tensor) -> Self:
        """Return this operation with other parameters."""
        return type(self)(*params, **self.arguments)

    def pow(self, z: Tensor) -> list[Operator]:
        """PennyLane's default has no negative power, and swallows its error for any other."""
        if self.is_evolution:
            return [self.with_parameters(*self.data[:-1], self.data[-1] * z)]
        exponent = constant_value(z)
        if exponent == 0 and not any(self.ndim_params):  # keeps a batch, and a derivative of 0
            return collect(qp.RZ(0 * value, self.wires[:1]) for value in self.data)
        if exponent is not None and exponent.is_integer():
            if abs(exponent) > MAX_POWER:
                return [_TooHighPower(self.wires, self.name, exponent)]
            factor = qp.ops.Adjoint if exponent < 0 else copy.copy
            return collect(factor(self) for _ in range(abs(int(exponent))))
        if exponent is not None and self.has_matrix and not self.num_params:
            return [qp.QubitUnitary(fractional_matrix_power(self.matrix(), exponent), self.wires)]
        raise ValueError(
            f"{self.name} has only whole powers, got z={z!r}. "
            "FractionalQKT and SpinRotation have every real power."
        )

    @classmethod
    def rep(cls, **sizes: Any) -> Any:
        """Return the resource representation of this kind of operation."""
        return qp.resource_rep(cls, **(sizes | ORIGIN))

    @classmethod
    def parts(cls, **resource_params: Any) -> dict[Any, int]:
        """Count the operators of the decomposition."""
        raise NotImplementedError

    def controlled_steps(self) -> Circuit:
        """Yield the circuit in the form that suits a control, which is not yet applied."""
        yield from self.decomposition()

    @classmethod
    def controlled_parts(cls, **resource_params: Any) -> dict[Any, int]:
        """Count the operators of ``controlled_steps``."""
        return cls.parts(**resource_params)

    @property
    def has_action(self) -> bool:
        """Whether ``act`` works, so that default.qubit needs neither a matrix nor gates."""
        return type(self).act is not OwnOperation.act

    def act(self, amplitudes: Tensor) -> Tensor:
        """Apply the operation along the last axis of a matrix, or of a batch of matrices."""
        raise NotImplementedError

    def act_inversely(self, amplitudes: Tensor) -> Tensor:
        """Undo ``act``."""
        return self.adjoint().act(amplitudes)


def check_power(name: str, z: float) -> None:
    """Refuse to repeat an operation too often."""
    if abs(z) > MAX_POWER:
        raise _too_high(name, z)


def _too_high(name: str, z: float) -> ValueError:
    return ValueError(
        f"The power z={z:g} of {name} is past the limit of {MAX_POWER} repetitions. Use "
        "FractionalQKT or SpinRotation, whose powers multiply a parameter."
    )


class _TooHighPower(Operation):
    """A step that raises when it is used. PennyLane would swallow an error of ``pow`` itself."""

    num_params = 0

    def __init__(self, wires: Wires, name: str, z: float) -> None:
        super().__init__(wires=wires)
        self._power = name, z

    def decomposition(self) -> list[Operator]:
        raise _too_high(*self._power)
