"""Circuits for lightning.gpu, which confuses different matrices in its cache of gates.

It stores a matrix under the gate's name and first parameter, and reuses the first that it has seen.
An adjoint, the adjoint method, and any control under MPI all pass the same parameter for every
matrix. So of our operations it gets only plain gates, for which it has kernels or exact keys.
"""

from collections.abc import Callable
from typing import Any

import pennylane as qp
from pennylane.measurements import ExpectationMP, MeasurementProcess, VarianceMP
from pennylane.operation import Operator
from pennylane.tape import QuantumScript

from ..counts.gates import HARDWARE
from ..wrappers import holds_own

PLAIN_GATES = HARDWARE | {"PauliX", "Hadamard", "PhaseShift", "ControlledPhaseShift", "Toffoli"}


@qp.transform
def without_matrices(tape: QuantumScript) -> tuple[list[QuantumScript], Callable[[Any], Any]]:
    """Decompose our operations to ``PLAIN_GATES``, and leave all others as they are."""
    for measurement in tape.measurements:
        _check_basis(measurement, is_sampled=bool(tape.shots))
    if any(map(holds_own, tape.operations)):
        tape = tape.copy(operations=[gate for op in tape.operations for gate in _gates(op)])
    return [tape], lambda results: results[0]


def _gates(op: Operator) -> list[Operator]:
    if not holds_own(op):
        return [op]
    try:
        gate_set = PLAIN_GATES | {"Identity"}  # which keeps the order of the wires
        [tape], _ = qp.transforms.decompose(QuantumScript([op]), gate_set=gate_set)
    except ValueError as error:
        raise ValueError(
            f"lightning.gpu confuses different matrices, so it needs {op.name} as gates. "
            f"lightning.kokkos and lightning.qubit do not. {error}"
        ) from error
    return tape.operations


def _check_basis(measurement: MeasurementProcess, is_sampled: bool) -> None:
    """Refuse a change of basis that the device would fetch for itself, and apply as a matrix."""
    takes_the_observable = not is_sampled and isinstance(measurement, ExpectationMP | VarianceMP)
    if takes_the_observable or not holds_own(measurement.obs):
        return
    with qp.QueuingManager.stop_recording():
        gates = measurement.diagonalizing_gates()
    if any(holds_own(gate) or isinstance(gate, qp.QubitUnitary) for gate in gates):
        raise ValueError(
            f"lightning.gpu confuses different matrices, and {measurement} needs one for its "
            "basis. Apply qp.transforms.split_non_commuting and then diagonalize_measurements."
        )
