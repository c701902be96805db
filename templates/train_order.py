"""Train a fractional order with autograd on lightning.qubit."""

import numpy as np
import pennylane as qp

from qkt_pl import KravchukEmbedding, kravchuk_transform

signal = np.array([3, 1, 4, 1, 5, 9])  # your signal
target = kravchuk_transform(signal / np.linalg.norm(signal), 0.8)  # your target state

WIRES = range((len(signal) - 1).bit_length())
target = np.pad(target, (0, 2 ** len(WIRES) - len(target)))


@qp.qnode(qp.device("lightning.qubit", wires=WIRES))
def fidelity(order: float) -> float:
    KravchukEmbedding(signal, order, WIRES, sizes=[len(signal)])
    return qp.expval(qp.Projector(target, WIRES))


# Gradient descent finds the nearest peak. With no good first guess, start from estimate_order.
order = qp.numpy.array(0.5, requires_grad=True)
optimiser = qp.GradientDescentOptimizer(stepsize=0.05)
for _ in range(60):
    order = optimiser.step(lambda order: 1 - fidelity(order), order)

print(f"order {order:.4f}, fidelity {fidelity(order):.6f}")
