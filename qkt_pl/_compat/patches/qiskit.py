"""Qiskit's remote device accepts any matrix and synthesises it generically, at twice our CNOTs.

It has no option to refuse one, so it is patched to refuse ours, whenever the plugin is imported.
"""

from typing import Any

from pennylane.devices import Device
from pennylane.operation import Operator

from ..wrappers import is_own
from .patching import Patch, patch

# On wider blocks no device gives a signal, and a simulator behind the plugin prefers the matrix.
MAX_WIRES = 6


def _is_small_block(_device: Device, op: Operator) -> bool:
    return is_own(op) and len(op.wires) <= MAX_WIRES


def _is_remote(device: type[Device], /, **_: Any) -> bool:
    return device.__module__ == "pennylane_qiskit.qiskit_device"


def _refusal(device: type[Device]) -> Patch:
    return Patch(device, "stopping_condition", _is_small_block, lambda *_: False)


def if_imported() -> list[Patch]:
    """Return the patch, if the plugin was imported before this package."""
    return [_refusal(device) for device in Device.__subclasses__() if _is_remote(device)]


@patch(Device, "__init_subclass__", when=_is_remote)
def on_import(original: Any, device: type[Device], /, **options: Any) -> None:
    original(device, **options)
    _refusal(device).install()
