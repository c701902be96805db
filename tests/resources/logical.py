"""Sort real gates by their angles. Nothing here uses qkt_pl."""

import numpy as np

from tests.reference import compiled

ROTATIONS = ("RX", "RY", "RZ")
GATE_SET = {*ROTATIONS, "CNOT", "GlobalPhase", "Toffoli", "TemporaryAND", "Adjoint(TemporaryAND)"}


def logical_circuit(op):
    return compiled(op, GATE_SET)


def non_clifford(gates):
    """Return the Toffolis, the rotations that need synthesis, and the T gates among the others."""
    steps = np.array([float(gate.data[0]) for gate in gates if gate.name in ROTATIONS]) / (
        np.pi / 4
    )
    exact = np.abs(steps - steps.round()) < 1e-12
    toffolis = sum(gate.name in ("Toffoli", "TemporaryAND") for gate in gates)
    return np.array([toffolis, np.sum(~exact), np.sum(steps[exact].round() % 2)], dtype=int)
