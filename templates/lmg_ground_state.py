"""Find the ground energy of the Lipkin-Meshkov-Glick model of 30 particles, on five wires."""

import numpy as np
import pennylane as qp
from autograd import value_and_grad
from scipy.optimize import minimize

from qkt_pl import SpinCoherentState, SpinRotation, SpinTwist, leakage, spin_observable

j, WIRES, LAYERS = 15, range(5), 16
Jz = spin_observable(WIRES, j, "z")
Jx2, Jy2 = (spin_observable(WIRES, j, axis, power=2) for axis in "xy")
hamiltonian = Jz - 2 / 29 * (Jx2 - Jy2)  # your model


# These layers stay among the spin's states. With other gates, add the penalty below to the energy.
# They keep the parity of j - m. The lowest state of the other parity is only 0.002 higher.
@qp.qnode(qp.device("default.qubit", wires=WIRES))
def energy(angles: np.ndarray) -> float:
    SpinCoherentState(np.pi, 0, WIRES, j)
    for first, second, third in angles.reshape(LAYERS, 3):
        SpinTwist(0.15 * first, WIRES, j, "x")
        SpinTwist(0.15 * second, WIRES, j, "z")
        SpinRotation(third, WIRES, j, "z")
    return qp.expval(hamiltonian)


start = np.random.default_rng(1).normal(size=3 * LAYERS)
found = minimize(value_and_grad(energy), start, jac=True, tol=3e-3).fun
# The states of the wires above 2j have the energy 0. The penalty lifts them over the spin's own.
exact = min(qp.eigvals(hamiltonian + 100 * leakage(WIRES, N=2 * j)).real)
print(f"energy {found:.8f}, by diagonalisation {exact:.8f}")
