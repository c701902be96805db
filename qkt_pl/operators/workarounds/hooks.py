"""PennyLane's private hooks, and its faulty defaults, for every operator of ours."""

import functools
import inspect
from collections.abc import Hashable, Sequence
from typing import Any, Self

import numpy as np
import pennylane as qp
from pennylane.operation import Operation
from pennylane.wires import Wires

from ..._tensors import Tensor, dtype_name
from ..._tensors.tracing import truth


class Own:
    """The mark of our operations and observables. No patch changes what happens to any other."""


class HookedOperation(Own, Operation):
    """An operation that PennyLane rebuilds by its constructor, from its ``arguments``."""

    @property
    def hash(self) -> int:
        """PennyLane hashes printed parameters, so its cache confuses long or close arrays."""
        if self.name == "QubitUnitary":  # its recipe names the matrix
            return super().hash
        arrays = (value for value in self.data if isinstance(value, np.ndarray))
        return hash((super().hash, *(array.tobytes() for array in arrays if array.ndim)))

    def _flatten(self) -> tuple[tuple[Tensor, ...], Hashable]:
        return self.data, tuple(self.arguments.items())

    @classmethod
    def _unflatten(cls, data: Sequence[Tensor], metadata: Any) -> Self:
        return cls(*data, **dict(metadata))

    @classmethod
    def split(cls, args: Sequence[Any], kwargs: dict[str, Any]) -> tuple[list[Any], dict[str, Any]]:
        """Return the parameters among the constructor's arguments, and all others by name."""
        names = _names(getattr(cls, "circuit", cls))  # type: ignore[arg-type]
        kwargs = dict(zip(names, args, strict=False)) | kwargs
        return [kwargs.pop(name) for name in names[: cls.num_params]], kwargs

    @classmethod
    def _primitive_bind_call(cls, *args: Any, **kwargs: Any) -> Any:
        # Program capture takes the last positional argument for the wires, and hashes the rest.
        params, kwargs = cls.split(args, kwargs)
        for name, value in kwargs.items():
            if name.endswith("_wires") and value is not None:
                kwargs[name] = Wires(value)
            elif isinstance(value, list) and name != "wires":
                kwargs[name] = tuple(value)
        return super()._primitive_bind_call(*params, **kwargs)


@functools.cache
def _names(build: Any) -> list[str]:
    return list(inspect.signature(build).parameters)


@qp.ops.functions.bind_new_parameters.register
def _bind_new_parameters(op: HookedOperation, params: Sequence[Tensor]) -> HookedOperation:
    # PennyLane's fallback would swallow our errors, and bind the bad value.
    return op.with_parameters(*map(_undo_complex_cast, params, op.data))


def _undo_complex_cast(parameter: Tensor, old: Tensor) -> Tensor:
    """default.qubit casts real parameters to complex for the adjoint derivative of a state."""
    if not isinstance(parameter, complex) and not hasattr(parameter, "dtype"):
        return parameter  # a list, say, which the constructor converts or refuses
    was_cast = dtype_name(parameter).startswith("complex") and "complex" not in dtype_name(old)
    if was_cast and not truth(qp.math.any(qp.math.imag(qp.math.detach(parameter)) != 0)):
        return qp.math.real(parameter)
    return parameter
