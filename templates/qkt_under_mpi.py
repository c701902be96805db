"""Train the paper's circuit with its state spread over several processes.

It needs lightning.kokkos built with MPI, and mpi4py. Start it with a power of two of processes:

    mpirun -n 2 python qkt_under_mpi.py
"""

import numpy as np
import pennylane as qp
from mpi4py import MPI

from qkt_pl import QKT, kravchuk_transform, num_work_wires, shear_times

N = 3
WIRES, WORK_WIRES = range(2), range(2, 2 + num_work_wires(N))
target = kravchuk_transform([1, 0, 0, 0], order=0.6)  # your target

# Each process holds a part of the state, and each mode must fit on the wires of one process.
device = qp.device("lightning.kokkos", wires=len(WIRES) + len(WORK_WIRES), mpi=True)
success = qp.prod(
    qp.Hermitian(np.outer(target, target.conj()), WIRES),
    *(qp.Projector([0], [wire]) for wire in WORK_WIRES),
)


@qp.qnode(device, diff_method="adjoint")
def fidelity(times: qp.numpy.tensor) -> float:
    QKT(times[0], times[1], WIRES, WORK_WIRES)
    return qp.expval(success)


# Every process runs this same loop, and gets the same gradient. So draw nothing at random unseeded.
times = qp.numpy.array(shear_times(0.3))  # start on the curve of Kravchuk transforms
optimiser = qp.GradientDescentOptimizer(stepsize=0.08)
for _ in range(30):
    times = optimiser.step(lambda times: -fidelity(times), times)

reached = fidelity(times)
if MPI.COMM_WORLD.rank == 0:
    print(f"{MPI.COMM_WORLD.size} processes: t1 = {times[0]:.4f}, t2 = {times[1]:.4f}")
    print(f"fidelity {reached:.6f}")
