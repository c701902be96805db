"""Let default.qubit apply an operation that has an action straight to the state.

The device accepts operators by their matrix, and builds that matrix for every adjoint, power and
control.
"""

import functools
from typing import Any, NamedTuple

import pennylane as qp
from pennylane.devices import default_qubit
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator

from ..._tensors import Tensor
from ..operation import OwnOperation
from ..workarounds import kernel
from ..workarounds.patching import INSTALLED, Patch, patch
from ..wrappers import WRAPPERS, holds_own, innermost, is_own


def _is_supported(op: Operator) -> bool:
    return kernel.acts(op) or op.has_matrix or op.has_sparse_matrix


# The device lists by name what it takes without a matrix. Another's operator of one of these names
# gets the answer that it would get without the entry.
# The public has_sparse_matrix is no way round. Products and qp.matrix would then use that matrix,
# and one of SciPy holds neither a derivative nor a batch.
for _kind in ("CenteredQFT", "PhaseLayer", "RotationPhases"):
    for _name in (_kind, f"Adjoint({_kind})"):
        _table = default_qubit._special_operator_support
        Patch(_table, _name, lambda _: True, lambda _, op: _is_supported(op)).install()


def _trips_the_adjoint_method(op: Operator) -> bool:
    if not holds_own(op):
        return False
    lacks_a_matrix = not op.has_matrix and any(map(qp.math.requires_grad, op.data))
    miscounts = len(op.data) > 1 or len(op.data) != op.num_params  # QSVT says that it has none
    return miscounts or lacks_a_matrix or not _is_supported(op)


@patch(default_qubit, "adjoint_ops", when=_trips_the_adjoint_method)
def suits_the_adjoint_method(_original: Any, _op: Operator) -> bool:
    """Have it decomposed.

    The adjoint method takes any constant operator, even one that the device cannot apply, and any
    trainable one with a generator, even one without the matrix that it needs. It also skips one of
    several parameters when it numbers them, and silently loses other derivatives.
    """
    return False


class Kernel(NamedTuple):
    """Our kernel for a class. Other operators reach the kernel that they would have without it."""

    kind: type

    def install(self) -> None:
        """Register the kernel. A second time, as after a reload, it replaces the first."""
        INSTALLED.append(self)
        kind, registry = self.kind, apply_operation.registry
        present = registry.get(kind)
        original = getattr(present, "before_qkt_pl", present)

        def choose(op: Operator, *args: Any, **kwargs: Any) -> Tensor:
            if is_own(innermost(op)) and (kernel.acts(op) or not op.has_matrix):
                return kernel.apply(op, *args, **kwargs)
            if original:
                return original(op, *args, **kwargs)
            # Looked up now, since a kernel for a base class may have been registered after ours.
            for base in _bases_after(kind, op.__class__):
                if base in registry:
                    break
            return registry[base](op, *args, **kwargs)

        choose.before_qkt_pl = original  # type: ignore[attr-defined]
        apply_operation.register(kind, choose)


@functools.cache
def _bases_after(kind: type, subclass: type) -> tuple[type, ...]:
    return subclass.__mro__[subclass.__mro__.index(kind) + 1 :]


for _class in (OwnOperation, *WRAPPERS):
    Kernel(_class).install()
