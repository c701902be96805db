"""A step with no gates that fixes the order of the wires."""

from typing import Any

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .checks.matrices import check_matrix_fits
from .operation import ORIGIN, OwnOperation
from .recording import collect, constant_gate


class _Identity(qp.Identity):
    """An identity that program capture does not record, since Catalyst aborts decomposing one."""

    @classmethod
    def _primitive_bind_call(cls, *args: Any, **kwargs: Any) -> Any:
        return type.__call__(cls, *args, **kwargs)

    def matrix(self, wire_order: WiresLike | None = None) -> Any:
        """``qp.matrix`` of a whole circuit starts here, and has no hook before it takes memory."""
        remedy = "Run the circuit on a device, which needs no such matrix."
        check_matrix_fits(Wires(wire_order or self.wires), "a circuit", remedy)
        return super().matrix(wire_order)


# Named only now, or it would take the place of PennyLane's class among the names of pytrees.
Identity = _Identity
Identity.__name__ = Identity.__qualname__ = "Identity"


class WireOrder(OwnOperation):
    """Touch each wire in turn.

    A device that declares no wires orders its state by their first use, after decomposition. One
    ``Identity`` on all wires would do, but Braket, Qiskit and OpenQASM take only one wire. They
    cannot take a controlled one either, which PennyLane widens.
    """

    num_params = 0
    cancelling = (qp.Identity,)
    resource_keys = frozenset({"num_wires", *ORIGIN})

    def __init__(self, wires: Wires) -> None:
        super().__init__(wires=wires)

    @property
    def resource_params(self) -> dict[str, Any]:
        return {"num_wires": len(self.wires)} | ORIGIN

    @staticmethod
    def compute_decomposition(wires: Wires) -> list[Operator]:
        return collect(constant_gate(Identity, wire) for wire in wires)

    @classmethod
    def parts(cls, **resource_params: Any) -> dict[Any, int]:
        return {qp.Identity: resource_params["num_wires"]}

    def adjoint(self) -> "WireOrder":
        return self.with_parameters()
