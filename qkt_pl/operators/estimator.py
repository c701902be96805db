"""Our operations as ``pennylane.estimator`` sees them.

It has no public hook that maps an operation to its resources, and ignores the counts that an
operation registers. It would decompose ours gate by gate, and price a block as any dense unitary.
"""

import math
from typing import Any

import pennylane.estimator as qre
from pennylane.estimator.resource_mapping import _map_to_resource_op

from .counting import Part, logical_gates, total
from .operation import OwnOperation
from .recording import unrecorded


def _gate(name: str) -> qre.CompressedResourceOp:
    """Return the estimator's form of a logical gate."""
    if name.startswith("Adjoint("):
        return qre.Adjoint.resource_rep(_gate(name.removeprefix("Adjoint(").removesuffix(")")))
    return qre.resource_rep(getattr(qre, name.removeprefix("Pauli")))


class Counted(qre.ResourceOperator):
    """One of our operations, which decomposes at once into its logical gates.

    ``part`` is its kind and size. ``power`` is that of any power of it, if it is an evolution.
    """

    resource_keys = frozenset({"name", "num_wires", "part", "power"})

    def __init__(self, op: OwnOperation) -> None:
        with unrecorded():
            power = Part.like(*op.pow(1 / math.pi)) if op.is_evolution else None
            self._params = {"name": op.name, "part": Part.like(op), "power": power}
        self.num_wires = len(op.wires)
        super().__init__(wires=op.wires)

    @property
    def resource_params(self) -> dict[str, Any]:
        return self._params | {"num_wires": self.num_wires}

    @classmethod
    def resource_rep(cls, **params: Any) -> qre.CompressedResourceOp:
        return qre.CompressedResourceOp(cls, params["num_wires"], params)

    @classmethod
    def tracking_name(cls, name: str, **_: Any) -> str:
        return name

    @classmethod
    def resource_decomp(cls, part: Part, **_: Any) -> list[qre.GateCount]:
        gates = total(logical_gates(part))
        return [qre.GateCount(_gate(name), number) for name, number in gates.items()]

    @classmethod
    def adjoint_resource_decomp(cls, target_resource_params: dict) -> list[qre.GateCount]:
        return [qre.GateCount(cls.resource_rep(**target_resource_params))]

    @classmethod
    def controlled_resource_decomp(
        cls, num_ctrl_wires: int, num_zero_ctrl: int, target_resource_params: dict
    ) -> list[qre.GateCount]:
        part = target_resource_params["part"]
        return cls.resource_decomp(part._replace(controls=num_ctrl_wires, zeros=num_zero_ctrl))

    @classmethod
    def pow_resource_decomp(cls, pow_z: float, target_resource_params: dict) -> list[qre.GateCount]:
        if power := target_resource_params["power"]:
            return [qre.GateCount(cls.resource_rep(**target_resource_params | {"part": power}))]
        if pow_z != round(pow_z):
            name = target_resource_params["name"]
            raise ValueError(f"{name} has no circuit for the power z={pow_z}. Pass a whole z.")
        return super().pow_resource_decomp(abs(round(pow_z)), target_resource_params)


_map_to_resource_op.register(OwnOperation, Counted)
