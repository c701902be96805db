"""Which framework a value belongs to.

A framework is looked up among the loaded modules, where it must be once one of its tensors arrives.
"""

import sys
from typing import Any

import numpy as np

Tensor = Any
NUMPY_TYPES = {np.ndarray, np.float64, float}  # the commonest types, for which shortcuts pay
_INTERFACES = {"torch": "torch", "jax": "jax", "jaxlib": "jax"}
_INTERFACES |= {"autograd": "autograd", "pennylane": "autograd"}
_TENSORS = {("torch", "Tensor"), ("jax", "Tracer"), ("autograd", "Box"), ("pennylane", "tensor")}
_RANKS = {"numpy": 0, "autograd": 1, "torch": 2, "jax": 2}
_LIBRARIES = {"torch": "torch", "jax": "jax.numpy", "autograd": "autograd.numpy"}
_seen: dict[type, str] = {}


def interface_of(value: Tensor) -> str:
    """Return the name of a value's framework. Whatever belongs to no other is NumPy's."""
    if (kind := type(value)) not in _seen:
        tensors = [base for base in kind.__mro__ if (_package(base), base.__name__) in _TENSORS]
        _seen[kind] = _INTERFACES.get(_package(tensors[0] if tensors else kind), "numpy")
    return _seen[kind]


def _package(kind: type) -> str:
    return kind.__module__.partition(".")[0]


def without_subclass(value: Tensor) -> Tensor:
    """Return a tensor of another package's subclass as its framework's own, with its derivative.

    PennyLane tells the framework by the package of a class, and would take it for NumPy.
    """
    interface = interface_of(value)
    if interface == "numpy" or _package(type(value)) in _INTERFACES:
        return value
    if interface == "torch":
        return value.as_subclass(sys.modules["torch"].Tensor)
    return value.view(library(value).tensor) if isinstance(value, np.ndarray) else value


def library(value: Tensor) -> Any:
    """Return the module whose functions, such as ``exp`` and ``stack``, take this value."""
    if (interface := interface_of(value)) == "numpy":
        return np
    is_marked = interface == "autograd" and isinstance(value, np.ndarray)  # with requires_grad
    return sys.modules["pennylane.numpy" if is_marked else _LIBRARIES[interface]]


def leader(*values: Tensor) -> Tensor:
    """Return a value whose framework the others must join."""
    if NUMPY_TYPES.issuperset(map(type, values)):
        return values[0]
    return max(values, key=lambda value: _RANKS[interface_of(value)])


def is_compiling() -> bool:
    """Whether Catalyst is tracing the program."""
    is_loaded = hasattr(sys.modules.get("catalyst"), "qjit")  # other packages have its name too
    return is_loaded and "pennylane" in sys.modules and sys.modules["pennylane"].compiler.active()
