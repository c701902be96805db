"""Train a Ramsey interferometer for a phase that is drawn from a Gaussian prior.

The phase is estimated as a constant factor, the gain, times the measured m. All phases run as one
batch, and the cost is the mean squared error.
"""

import numpy as np
import pennylane as qp

from qkt_pl import SpinCoherentState, SpinRotation, SpinTwist

J, WIRES, WIDTH = 7.5, range(4), 0.5
nodes, prior = np.polynomial.hermite_e.hermegauss(20)
phases, prior, m = WIDTH * nodes, prior / prior.sum(), J - np.arange(16)


@qp.qnode(qp.device("default.qubit"))
def outcomes(twist: float, turn: float) -> np.ndarray:
    SpinCoherentState(np.pi / 2, 0, WIRES, J)
    SpinTwist(twist, WIRES, J, "z")
    SpinRotation(turn, WIRES, J, "x")
    SpinRotation(phases, WIRES, J, "z")
    SpinRotation(np.pi / 2, WIRES, J, "x")
    return qp.probs(WIRES)


def error(x: np.ndarray) -> float:
    gain, twist, turn = x
    squares = (gain * m / J - phases[:, None]) ** 2
    return qp.math.sum(prior[:, None] * outcomes(twist, turn) * squares)


x, optimiser = qp.numpy.array([1, 0.02, -0.5]), qp.AdamOptimizer(0.02)
for _ in range(60):
    x = optimiser.step(error, x)
untwisted, trained = error([1, 0, 0]), error(x)
print(f"mean squared error: {untwisted:.4f} without a twist, {trained:.4f} after training")
