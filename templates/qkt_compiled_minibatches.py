"""Train the paper's circuit on minibatches, with the whole step compiled by Catalyst."""

import catalyst
import jax
import numpy as np
import pennylane as qp
from jax.typing import ArrayLike

from qkt_pl import QKT, kravchuk_transform, num_work_wires, shear_times

N, BATCH, RATE = 7, 32, 0.03
WIRES, WORK_WIRES = range(3), range(3, 3 + num_work_wires(N))
random = np.random.default_rng(0)

# Your data: three features each, and the state that they should give.
features = random.uniform(0, np.pi, (256, len(WIRES)))
embedded = [qp.matrix(qp.AngleEmbedding(row, WIRES))[:, 0] for row in features]
targets = kravchuk_transform(np.array(embedded), order=0.6)
projectors = np.array([np.outer(target, target.conj()) for target in targets])
projectors = np.stack([projectors.real, projectors.imag], axis=1)  # Catalyst indexes only reals

# Catalyst has no qp.Projector, and takes a qp.Hermitian only if its matrix is complex.
AT_ZERO = np.diag([1, 0j])


@qp.qnode(qp.device("lightning.qubit", wires=[*WIRES, *WORK_WIRES]), diff_method="adjoint")
def fidelity(times: ArrayLike, inputs: ArrayLike, projector: ArrayLike) -> float:
    qp.AngleEmbedding(inputs, WIRES)
    QKT(times[0], times[1], WIRES, WORK_WIRES)
    # Only the signal counts, which is what ends with all work wires at zero.
    at_zero = [qp.Hermitian(AT_ZERO, wire) for wire in WORK_WIRES]
    return qp.expval(qp.prod(qp.Hermitian(jax.lax.complex(*projector), WIRES), *at_zero))


# Catalyst cannot differentiate a loss around a long circuit that takes data. So we differentiate
# the circuit for each input, and apply the chain rule of the loss 1 - mean(fidelity) ourselves.
@qp.qjit
def loss_and_gradient(times: ArrayLike, inputs: ArrayLike, projectors: ArrayLike) -> tuple:
    for_each = catalyst.vmap(qp.value_and_grad(fidelity), in_axes=(None, 0, 0))
    values, slopes = for_each(times, inputs, projectors)
    return 1 - values.mean(), -slopes.mean(axis=0)


times, velocity = np.array(shear_times(0.4)), 0  # start on the curve of Kravchuk transforms
for step in range(25):
    chosen = random.choice(len(features), BATCH, replace=False)
    loss, gradient = loss_and_gradient(times, features[chosen], projectors[chosen])
    velocity = 0.5 * velocity - RATE * np.asarray(gradient)
    times = times + velocity
    print(f"step {step}: loss {loss:.1e}, t1 = {times[0]:.4f}, t2 = {times[1]:.4f}")
