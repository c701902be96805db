"""The rule of each of our operations in the graph-based decomposition system.

PennyLane keys rules by the bare name of a class, so ours would be tried on a user's operator of the
same name. A mark among the resource parameters prevents that.
"""

from typing import Any

import pennylane as qp
from pennylane.wires import Wires

from ..._tensors import Tensor
from ..operation import ORIGIN, OwnOperation


def own_rule(kind: type[OwnOperation]) -> Any:
    """Return the rule that follows ``compute_decomposition``."""

    def resources(**params: Any) -> dict[Any, int]:
        return kind.parts(**params)

    @qp.register_resources(resources, name="qkt_pl")
    def circuit(*params: Tensor, wires: Wires, **hyperparameters: Any) -> None:
        kind.compute_decomposition(*params, wires=wires, **hyperparameters)

    return circuit


def register_rule(kind: type[OwnOperation]) -> None:
    """Register the rule of a class whose resource parameters include ``ORIGIN``."""
    if "qkt_pl" not in qp.list_decomps(kind):  # else a subclass has taken its parent's name
        if_marked = qp.register_condition(lambda **params: params.get("origin") == ORIGIN["origin"])
        qp.add_decomps(kind, if_marked(own_rule(kind)))
