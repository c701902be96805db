"""Our operations as ``pennylane.estimator`` sees them.

It has no public hook that maps an operation to its resources, and ignores the counts that an
operation registers. It would decompose ours gate by gate, and price a block as any dense unitary.
"""

from typing import Any

import pennylane.estimator as qre
from pennylane.estimator.resource_mapping import _map_to_resource_op

from ..operation import OwnOperation
from ..recording import unrecorded
from .gates import OperatorKind, logical_gates, total


def _gate(name: str) -> qre.CompressedResourceOp:
    """Return the estimator's form of a logical gate."""
    if name.startswith("Adjoint("):
        return qre.Adjoint.resource_rep(_gate(name.removeprefix("Adjoint(").removesuffix(")")))
    return qre.resource_rep(getattr(qre, name.removeprefix("Pauli")))


class Counted(qre.ResourceOperator):
    """One of our operations, which decomposes at once into its logical gates.

    ``part`` is its kind and size, with any controls. ``op`` is kept for its powers, whose cost can
    depend on the parameter.
    """

    resource_keys = frozenset({"op", "part"})

    def __init__(self, op: OwnOperation) -> None:
        with unrecorded():
            self._params = {"op": op, "part": OperatorKind.like(op)}
        self.num_wires = len(op.wires)
        super().__init__(wires=op.wires)

    @property
    def resource_params(self) -> dict[str, Any]:
        return dict(self._params)

    @classmethod
    def resource_rep(cls, op: OwnOperation, part: OperatorKind) -> qre.CompressedResourceOp:
        num_wires = len(op.wires) + part.controls
        return qre.CompressedResourceOp(cls, num_wires, {"op": op, "part": part})

    @classmethod
    def tracking_name(cls, op: OwnOperation, part: OperatorKind) -> str:
        return f"C({op.name})" if part.controls else op.name

    @classmethod
    def resource_decomp(cls, part: OperatorKind, **_: Any) -> list[qre.GateCount]:
        gates = total(logical_gates(part))
        return [qre.GateCount(_gate(name), number) for name, number in gates.items()]

    @classmethod
    def adjoint_resource_decomp(cls, target_resource_params: dict) -> list[qre.GateCount]:
        return [qre.GateCount(cls.resource_rep(**target_resource_params))]

    @classmethod
    def controlled_resource_decomp(
        cls, num_ctrl_wires: int, num_zero_ctrl: int, target_resource_params: dict
    ) -> list[qre.GateCount]:
        """Stay one operator, or a control further out would be put on each of the gates."""
        op, part = target_resource_params["op"], target_resource_params["part"]
        controls, zeros = part.controls + num_ctrl_wires, part.zeros + num_zero_ctrl
        return [qre.GateCount(cls.resource_rep(op, part._replace(controls=controls, zeros=zeros)))]

    @classmethod
    def pow_resource_decomp(cls, pow_z: float, target_resource_params: dict) -> list[qre.GateCount]:
        op, part = target_resource_params["op"], target_resource_params["part"]
        if op.is_evolution and pow_z != 0:
            with unrecorded():
                [power] = op.pow(pow_z)
                part = OperatorKind.like(power)._replace(controls=part.controls, zeros=part.zeros)
            return [qre.GateCount(cls.resource_rep(power, part))]
        if pow_z != round(pow_z):
            raise ValueError(f"{op.name} has no circuit for the power z={pow_z}. Pass a whole z.")
        return super().pow_resource_decomp(abs(round(pow_z)), target_resource_params)


_map_to_resource_op.register(OwnOperation, Counted)
