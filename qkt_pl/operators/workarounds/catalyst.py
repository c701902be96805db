"""The constants of our observables, in the form that lets Catalyst differentiate a loss."""

import numpy as np
import pennylane as qp
from pennylane.operation import Operator

from ..._tensors import Tensor, interface_of, is_compiling
from ..._tensors.catalyst_constants import inlined


def for_catalyst(value: Tensor) -> Tensor:
    """Return a value, inlined if it is a plain constant and Catalyst is tracing."""
    is_constant = interface_of(value) == "numpy"
    return inlined(np.asarray(value)) if is_constant and is_compiling() else value


class InlinedMultiple(qp.ops.SProd):
    """A multiple of an observable. Catalyst makes an array of the coefficients in ``terms``."""

    def terms(self) -> tuple[list[Tensor], list[Operator]]:
        coefficients, observables = super().terms()
        return list(map(for_catalyst, coefficients)), observables
