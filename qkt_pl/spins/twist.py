"""One-axis twisting."""

import pennylane  # noqa: F401  whole, since another thread may be importing it
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._checks.spins import Axis, AxisLike, spin_axis, spin_on
from .._tensors import Tensor
from ..operators import Circuit, registers
from .base import SpinEvolution
from .frame import Frame, conjugated
from .phases import TwistPhases


class SpinTwist(SpinEvolution):
    r"""Twist a spin j about an axis: :math:`e^{-i \theta J_\mathrm{axis}^2}`.

    The basis state k of the wires is :math:`|j, m = j - k\rangle`. States above 2j are padding, and
    never mix with those of the spin. A twist about z takes q(q - 1) CNOTs on q wires. Another axis
    adds those of a ``SpinRotation`` about it.

    Args:
        angle: the trainable angle theta, or a batch of them.
        wires: the wires, top bit first. They must hold 2j + 1 states.
        j: the spin, an integer or a half-integer. N atoms have j = N/2.
        axis: ``"x"``, ``"y"``, ``"z"``, or a constant vector of three numbers, which is normalised.

    Example:
        >>> import numpy as np
        >>> np.angle(SpinTwist(0.1, wires=[0, 1], j=1.5).matrix().diagonal())
        array([-0.225, -0.025, -0.025, -0.225])
    """

    power = 2

    def __init__(self, angle: Tensor, wires: WiresLike, j: float, axis: AxisLike = "z") -> None:
        angle, wires = _checks.parameter("angle", angle), registers.register("wires", wires)
        super().__init__(angle, wires=wires, j=spin_on(j, wires), axis=spin_axis(axis))

    @staticmethod
    def circuit(angle: Tensor, wires: Wires, j: float, axis: Axis) -> Circuit:
        frame = Frame.of(j, axis)
        wires = wires[-frame.N.bit_length() :]
        yield from conjugated(frame.steps(wires), TwistPhases(angle, wires, frame.projection))
