"""Plugin devices that accept a matrix, but must get our gates in its place.

Qiskit's remote device would synthesise it generically, at twice our CNOTs. lightning.gpu would
confuse it with other matrices. Neither has an option to refuse one, so each is patched, whether it
is imported before or after us.
"""

from collections.abc import Iterator
from typing import Any

import pennylane as qp
from pennylane.devices import Device
from pennylane.operation import Operator

from ..workarounds.gpu import without_matrices
from ..workarounds.patching import Patch, patch
from ..wrappers import is_own

# On wider blocks no device gives a signal, and a simulator behind the plugin prefers the matrix.
MAX_QISKIT_WIRES = 6


def _is_small_block(_device: Device, op: Operator) -> bool:
    return is_own(op) and len(op.wires) <= MAX_QISKIT_WIRES


def _patch_qiskit(device: type[Device]) -> None:
    Patch(device, "stopping_condition", _is_small_block, lambda *_: False).install()


def _takes_tapes(*_: Any, **__: Any) -> bool:
    return not qp.capture.enabled()


def _gates_first(original: Any, *args: Any, **kwargs: Any) -> qp.CompilePipeline:
    return without_matrices + original(*args, **kwargs)


def _patch_gpu(device: type[Device]) -> None:
    Patch(device, "preprocess_transforms", _takes_tapes, _gates_first).install()


_BY_MODULE = {
    "pennylane_qiskit.qiskit_device": _patch_qiskit,
    "pennylane_lightning.lightning_gpu.lightning_gpu": _patch_gpu,
}


def _needs_a_patch(device: type[Device], /, **_: Any) -> bool:
    return device.__module__ in _BY_MODULE


@patch(Device, "__init_subclass__", when=_needs_a_patch)
def on_import(original: Any, device: type[Device], /, **options: Any) -> None:
    original(device, **options)
    _BY_MODULE[device.__module__](device)


def _descendants(kind: type[Device]) -> Iterator[type[Device]]:
    for subclass in kind.__subclasses__():
        yield from (subclass, *_descendants(subclass))


for _device in filter(_needs_a_patch, _descendants(Device)):
    _BY_MODULE[_device.__module__](_device)
