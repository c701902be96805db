"""The preparation of a spin coherent state."""

import numpy as np
import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._checks.spins import spin_on
from .._tensors import Tensor, column, double, join, outer, phase_factor
from .._tensors.operands import scaled
from ..blocks.phases import NumberPhases
from ..classical.coherent import branch_angles
from ..operators import Circuit, Counts, Transform, registers
from ..operators.recording import operators
from ..synthesis.gates import multiplexed_rotation

MAX_GATE_WIRES = 16


class SpinCoherentState(Transform):
    r"""Prepare from :math:`|0\rangle` the state of a spin j that points along a direction.

    The basis state k, which has m = j - k, gets the amplitude of ``qutip.spin_coherent``:

    .. math:: \sqrt{\binom{2j}{k}} \cos^{2j-k}(\theta/2) \sin^k(\theta/2) e^{i k \phi}

    It takes 2^q - 2 CNOTs on q wires, and is differentiable at the poles too. It is no rotation:
    to turn a spin that already has a state, use ``SpinRotation``.

    Args:
        theta: the trainable polar angle from z, or a batch of them.
        phi: the trainable azimuth from x, or a batch of them.
        wires: the wires, top bit first. They must hold 2j + 1 states, and start at zero.
        j: the spin, an integer or a half-integer. N atoms have j = N/2.

    Example:
        >>> @qp.qnode(qp.device("lightning.qubit"))
        ... def circuit():
        ...     SpinCoherentState(np.pi / 2, 0, wires=[0, 1], j=1)
        ...     return qp.state()
        >>> circuit().real.round(3) + 0
        array([0.5  , 0.707, 0.5  , 0.   ])
    """

    num_params = 2
    ndim_params = (0, 0)

    def __init__(self, theta: Tensor, phi: Tensor, wires: WiresLike, j: float) -> None:
        theta, phi = _checks.parameter("theta", theta), _checks.parameter("phi", phi)
        _checks.same_batch(theta=theta, phi=phi)
        wires = registers.register("wires", wires)
        super().__init__(theta, phi, wires=wires, j=spin_on(j, wires))

    @staticmethod
    def circuit(theta: Tensor, phi: Tensor, wires: Wires, j: float) -> Circuit:
        N = round(2 * j)
        wires = wires[-N.bit_length() :]
        _checks.size_limit(
            "wires",
            len(wires),
            MAX_GATE_WIRES,
            what="the gate list of a coherent state",
            size=1000 * 2 ** len(wires),
            remedy="Use default.qubit with backprop, or a SpinRotation with method='polylog'.",
            asked=f"j={j:.17g}",
        )
        for position, angles in enumerate(branch_angles(theta, N)):
            gates = multiplexed_rotation("RY", angles, range(position), position)
            yield from operators(gates, wires)
        yield NumberPhases(double(phi), wires, 1)

    @staticmethod
    def counts(num_wires: int, j: float) -> Counts:
        q = round(2 * j).bit_length()
        yield from [(qp.RY, 2**q - 1), (NumberPhases.rep(num_wires=q), 1)]
        if q > 1:
            yield qp.CNOT, 2**q - 2

    def act(self, amplitudes: Tensor) -> Tensor:
        levels = branch_angles(self.data[0], round(2 * self.hyperparameters["j"]))
        for below, angles in zip(reversed(range(len(levels))), levels, strict=True):
            amplitudes = _rotate_bit(amplitudes, angles, below)
        return scaled(amplitudes, self._phases(1))

    def act_inversely(self, amplitudes: Tensor) -> Tensor:
        amplitudes = scaled(amplitudes, self._phases(-1))
        levels = branch_angles(self.data[0], round(2 * self.hyperparameters["j"]))
        for below, angles in enumerate(reversed(levels)):
            amplitudes = _rotate_bit(amplitudes, -angles, below)
        return amplitudes

    def _phases(self, sign: int) -> Tensor:
        k = np.arange(2 ** len(self.wires)) % 2 ** round(2 * self.hyperparameters["j"]).bit_length()
        return phase_factor(outer(column(self.data[1]), sign * k))


def _rotate_bit(amplitudes: Tensor, angles: Tensor, below: int) -> Tensor:
    """Apply a multiplexed rotation to the bit that has ``below`` bits after it."""
    *batch, rows, size = amplitudes.shape
    x = qp.math.reshape(amplitudes, (*batch, -1, angles.shape[-1], 2, 2**below))
    zero, one, half = x[..., 0, :], x[..., 1, :], angles[..., None, :, None] / 2
    cos, sin = qp.math.cos(half), qp.math.sin(half)
    zero, one = scaled(zero, cos) - scaled(one, sin), scaled(zero, sin) + scaled(one, cos)
    return qp.math.reshape(join(zero, one), (*zero.shape[:-3], rows, size))
