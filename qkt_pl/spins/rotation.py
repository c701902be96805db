"""The rotation of a spin about any axis."""

import numpy as np
import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._checks.spins import Axis, AxisLike, spin_axis, spin_on
from .._tensors import Tensor, column, double, outer, phase_factor
from .._tensors.operands import scaled
from ..blocks.common_phase import CommonPhase
from ..blocks.levels import QuarterTurn
from ..operators import Circuit, registers
from ..operators.workarounds.gates import constant_for_shortcuts
from ..transforms import level_action, via_qkt
from ..transforms.planning import method_options
from .base import SpinEvolution
from .frame import Frame, conjugated
from .phases import RotationPhases


class SpinRotation(SpinEvolution):
    r"""Rotate a spin j about an axis: :math:`e^{-i \theta J_\mathrm{axis}}`, with its global phase.

    The basis state k of the wires is :math:`|j, m = j - k\rangle`. States above 2j are padding, and
    never mix with those of the spin. A rotation about z takes no CNOT, and one about an axis in the
    xy plane at most those of ``FractionalQKT``. Any other axis is called tilted, and takes twice as
    many. On q wires a parameter-shift gradient runs 2q circuits.

    Args:
        angle: the trainable angle, or a batch of them.
        wires: the wires, top bit first. They must hold 2j + 1 states.
        j: the spin, an integer or a half-integer. N atoms have j = N/2.
        axis: ``"x"``, ``"y"``, ``"z"``, or a constant vector of three numbers, which is normalised.
        method: as in ``FractionalQKT``, with N = 2j.
        work_wires: wires that start at zero, as many as ``num_work_wires(2j, eps, method)`` says.
            A tilted axis needs those for eps/2.
        eps: the largest error allowed in the methods with work wires, in operator norm.

    Example:
        >>> @qp.qnode(qp.device("lightning.qubit"))
        ... def circuit(angle):
        ...     SpinRotation(angle, wires=[0, 1], j=1, axis="y")
        ...     return qp.probs([0, 1])
        >>> circuit(np.pi / 2).round(6)
        array([0.25, 0.5 , 0.25, 0.  ])
    """

    power = 1

    def __init__(
        self,
        angle: Tensor,
        wires: WiresLike,
        j: float,
        axis: AxisLike = "x",
        *,
        method: str = "direct",
        work_wires: WiresLike | None = None,
        eps: float = 1e-6,
    ) -> None:
        angle, wires = _checks.parameter("angle", angle), registers.register("wires", wires)
        j, axis = spin_on(j, wires), spin_axis(axis)
        frame = Frame.of(j, axis)
        options = method_options(wires, frame.N, method, work_wires, eps, 2 if frame.tilt else 1)
        super().__init__(angle, wires=wires, j=j, axis=axis, **options)

    @staticmethod
    def circuit(
        angle: Tensor,
        wires: Wires,
        j: float,
        axis: Axis,
        method: str,
        work_wires: Wires,
        eps: float,
    ) -> Circuit:
        frame = Frame.of(j, axis)
        N, wires = frame.N, wires[-frame.N.bit_length() :]
        quarters = _shortcut(angle, frame, method)
        if quarters is not None:
            about_x = _quarter_turns(quarters, wires, N)
        elif frame.equatorial and method != "direct":
            about_x = via_qkt.circuit(_order(angle), wires, N, method, work_wires, eps)
        else:
            phases = RotationPhases(angle, wires, frame.projection)
            yield from conjugated(frame.steps(wires, method, work_wires, eps), phases)
            return
        phase = CommonPhase(-j * double(angle), wires[:1])
        yield from conjugated(frame.turns(wires), *about_x, phase)

    def act(self, amplitudes: Tensor) -> Tensor:
        frame = self.frame
        if not frame.equatorial or frame.N <= level_action.MAX_WHOLE_N:
            return super().act(amplitudes)
        angle = column(self.data[0])  # one transform, where a function of the level may take two
        y = frame.turned(amplitudes, lambda x: level_action.rotate(x, _order(angle), frame.N))
        return scaled(y, phase_factor(outer(angle, np.array([-frame.N / 2]))))


def _order(angle: Tensor) -> Tensor:
    """Return the a with exp(-i angle Jx) = exp(-i angle j) K(a)."""
    return double(angle) / (-np.pi / 2)


def _shortcut(angle: Tensor, frame: Frame, method: str) -> int | None:
    """Return the order modulo 4 if it is a constant with a cheaper circuit, and else None."""
    value = constant_for_shortcuts(angle)
    if value is None or method != "direct" or not frame.equatorial:
        return None
    order = float(_order(value))
    if abs(order - round(order)) > 1e-15:
        return None
    reversal_is_free = frame.N & (frame.N + 1) == 0
    return round(order) % 4 if round(order) % 4 != 2 or reversal_is_free else None


def _quarter_turns(quarters: int, wires: Wires, N: int) -> Circuit:
    if quarters == 2:
        yield from (qp.X([wire]) for wire in wires)
    elif quarters:
        turn = QuarterTurn(wires=wires, N=N)
        yield turn if quarters == 1 else qp.adjoint(turn)
