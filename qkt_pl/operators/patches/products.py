"""Products that hold one of our operators."""

import functools
from typing import Any

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import WiresLike

from ..._tensors import Tensor, convert, leader
from ..recording import collect
from ..workarounds.patching import patch
from ..wrappers import holds_own


@patch(qp.ops.Prod, "matrix", when=holds_own)
def matrix(_original: Any, op: qp.ops.Prod, wire_order: WiresLike | None = None) -> Tensor:
    """PennyLane groups the factors by shared wires, and forgets that this reorders the wires."""
    matrices = [factor.matrix(op.wires) for factor in op]
    like = leader(*matrices)
    matrices = [convert(matrix, "complex128", like) for matrix in matrices]
    return qp.math.expand_matrix(functools.reduce(qp.math.matmul, matrices), op.wires, wire_order)


@patch(qp.ops.Prod, "pow", when=lambda op, z: isinstance(z, int) and z < 0 and holds_own(op))
def negative_power(_original: Any, op: qp.ops.Prod, z: int) -> list[Operator]:
    """PennyLane has none, and a whole power of most of our operators simplifies to a product."""
    return collect(qp.ops.Adjoint(factor) for _ in range(-z) for factor in op)


class _Sortable(tuple):
    def __lt__(self, other: tuple) -> bool:
        return repr(self) < repr(other)


@patch(qp.ops.Prod, "resource_params", when=holds_own, is_property=True)
def resource_params(original: Any, op: qp.ops.Prod) -> dict[str, Any]:
    """The graph system sorts the factors by their resource parameters, and ours have no order."""
    params = original(op)
    for rep in params["resources"]:
        rep._hashable_params = _Sortable(rep._hashable_params)
    return params
