"""Train the shear times of the paper's circuit from shots, on a hardware plugin."""

import pennylane as qp

from qkt_pl import QKT, shear_times

# This line picks the back end. Put a real one here, or another plugin's device.
# For fewer CNOTs on another plugin, see "Getting these gates" in docs/hardware.md.
device = qp.device("qiskit.aer", wires=6)

# Two modes of three wires are a coarse grid, but take few gates. num_work_wires gives a fine one.
WIRES, WORK_WIRES = range(2), range(2, 6)
TARGET = 0.3  # the mean value to reach


# This gradient takes 8 circuits for each Pauli term. The QNode must return one expectation value.
@qp.qnode(device, shots=4000, diff_method="hadamard", gradient_kwargs={"mode": "reversed-direct"})
def circuit(times: qp.numpy.tensor) -> float:
    qp.RY(0.6, WIRES[-1])  # your state
    QKT(times[0], times[1], WIRES, WORK_WIRES)
    return qp.expval(qp.Z(WIRES[0]))  # your observable


def loss(times: qp.numpy.tensor) -> float:
    return (circuit(times) - TARGET) ** 2


times = qp.numpy.array(shear_times(0.5))  # start on the curve of Kravchuk transforms
optimiser = qp.GradientDescentOptimizer(stepsize=0.06)
for step in range(6):
    times, cost = optimiser.step_and_cost(loss, times)
    print(f"step {step}: loss {cost:.4f}, t1 = {times[0]:.3f}, t2 = {times[1]:.3f}")
