"""The gates before a measurement, which no device decomposes.

Plugins ask the observable for them, and raise ``KeyError`` at a name that they do not know.
PennyLane's simulators ask the measurement, and are far faster with one whole operation.
"""

import importlib
from contextvars import ContextVar
from typing import Any

import pennylane as qp
from pennylane.measurements import MeasurementProcess
from pennylane.operation import Operator

from ..blocks.operation import Circuit
from .observables import measures_lazy
from .patching import ORIGINALS, patch

_transform = importlib.import_module("pennylane.transforms.diagonalize_measurements")
_for_simulator = ContextVar("for_simulator", default=False)


def portable(op: Operator, has_gates: bool) -> Circuit:
    """Yield an operation, up to a global phase, in a form that the device asking can apply."""
    if _for_simulator.get():
        yield op
    elif has_gates:
        kept = {"CNOT", "RX", "RY", "RZ"}
        gate_set = {*kept, "GlobalPhase", "Identity"}
        [tape], _ = qp.transforms.decompose(qp.tape.QuantumScript([op]), gate_set=gate_set)
        yield from (gate for gate in tape.operations if gate.name in kept)
    else:
        yield qp.QubitUnitary(op.matrix(), op.wires)


@patch(MeasurementProcess, "diagonalizing_gates", when=measures_lazy)
def _diagonalizing_gates(measurement: MeasurementProcess) -> list[Operator]:
    token = _for_simulator.set(True)
    try:
        return ORIGINALS[MeasurementProcess, "diagonalizing_gates"](measurement)
    finally:
        _for_simulator.reset(token)


def _wants_eigenvalues(tape: qp.tape.QuantumScript, *_: Any, to_eigvals: bool = False) -> bool:
    return to_eigvals and any(map(measures_lazy, tape.measurements))


@patch(_transform, "_diagonalize_subset_of_pauli_obs", when=_wants_eigenvalues)
def _refuse(*_: Any, **__: Any) -> None:
    """PennyLane takes the eigenvalues of what is no Pauli operator, and leaves out its gates."""
    raise ValueError(
        "diagonalize_measurements cannot take a spin observable with to_eigvals=True. "
        "Pass to_eigvals=False, or apply its diagonalizing_gates() and measure along z."
    )
