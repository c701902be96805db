"""Stand-ins for gates of PennyLane that fail somewhere. Circuits use these in their place."""

import pennylane as qp
from pennylane.wires import WiresLike

from ..._tensors import Tensor, constant_value
from ..recording import Circuit


def global_phase(angle: Tensor, wire: WiresLike) -> Circuit:
    """Multiply the state by exp(i angle), with two rotations of one wire.

    ``qp.to_openqasm`` writes ``GlobalPhase`` as ``gphase``, which OpenQASM 2 does not have.
    ``U1`` equals ``PhaseShift``, whose kernel on default.qubit makes autograd print a warning.
    """
    yield from [qp.RZ(-2 * angle, wire), qp.U1(2 * angle, wire)]


def constant_for_shortcuts(value: Tensor) -> float | None:
    """Return a parameter as a float if a circuit may depend on its value, and else None.

    Program capture counts an operator's gates with the constant, but builds them with a tracer.
    """
    return None if qp.capture.enabled() else constant_value(value)
