"""``qp.evolve`` of spin observables, and with it the steps of ``qp.TrotterProduct``.

PennyLane has no circuit for it. It takes the matrix from gates that it also applies by mistake, and
a shift rule from frequencies that rounding has made uneven. Both are silently wrong.
"""

from typing import Any

import pennylane as qp
from pennylane.operation import Operator

from ..._checks import unread
from ..._tensors import Tensor, dtype_name
from ...operators.workarounds.patching import patch
from ..hamiltonian import evolve
from ..lazy import holds_lazy


def _of_spins(kind: type, /, generator: Any = None, param: Tensor = 1, *_: Any, **__: Any) -> bool:
    if kind is not qp.ops.Evolution or not holds_lazy(generator):
        return False
    return "complex" not in dtype_name(unread("t", param))  # an imaginary time is no gate


@patch(qp.ops.Evolution, "__new__", when=_of_spins)
def evolution(
    _original: Any, _kind: type, generator: Operator, param: Tensor = 1, id: Any = None
) -> Operator:
    return evolve(generator, param)
