"""Qiskit's remote device accepts any matrix and synthesises it generically, at twice our CNOTs.

It has no option to refuse one, so it is patched to refuse ours, whenever the plugin is imported.
"""

from typing import Any

from pennylane.devices import Device
from pennylane.operation import Operator

from ..patching import Patch, patch
from ..wrappers import is_own

# On wider blocks no device gives a signal, and a simulator behind the plugin prefers the matrix.
MAX_WIRES = 6


def _is_small_block(_device: Device, op: Operator) -> bool:
    return is_own(op) and len(op.wires) <= MAX_WIRES


def _is_remote(device: type[Device], /, **_: Any) -> bool:
    return device.__module__ == "pennylane_qiskit.qiskit_device"


def _refuse_blocks(device: type[Device]) -> None:
    Patch(device, "stopping_condition", _is_small_block, lambda *_: False).install()


@patch(Device, "__init_subclass__", when=_is_remote)
def on_import(original: Any, device: type[Device], /, **options: Any) -> None:
    original(device, **options)
    _refuse_blocks(device)


for _device in filter(_is_remote, Device.__subclasses__()):  # if the plugin came first
    _refuse_blocks(_device)
