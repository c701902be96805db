"""The gates before a measurement, which no device decomposes.

Plugins ask the observable for them, and raise ``KeyError`` at a name that they do not know.
PennyLane's simulators ask the measurement, and are far faster with one whole operation.
"""

from contextvars import ContextVar

import pennylane as qp
from pennylane.operation import Operator

from ..blocks.operation import Circuit

for_simulator = ContextVar("for_simulator", default=False)


def portable(op: Operator, has_gates: bool) -> Circuit:
    """Yield an operation, up to a global phase, in a form that the device asking can apply."""
    if for_simulator.get():
        yield op
    elif has_gates:
        kept = {"CNOT", "RX", "RY", "RZ"}
        gate_set = {*kept, "GlobalPhase", "Identity"}
        [tape], _ = qp.transforms.decompose(qp.tape.QuantumScript([op]), gate_set=gate_set)
        yield from (gate for gate in tape.operations if gate.name in kept)
    else:
        yield qp.QubitUnitary(op.matrix(), op.wires)
