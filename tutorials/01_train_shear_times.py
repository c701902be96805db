# %% [markdown]
# # Can gradient descent find a hidden order?
#
# We transform a piece of an EEG recording classically, at an order that the circuit is not told.
# Then we train the two shear times of `QKT` until the circuit gives the same result.
#
# The recording is `eeg.dat` from matplotlib's sample data.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
from matplotlib.cbook import get_sample_data

from qkt_pl import QKT, kravchuk_transform, leakage, num_work_wires, shear_times

HIDDEN_ORDER = 0.62
N = 15

recording = np.fromfile(get_sample_data("eeg.dat", asfileobj=False)).reshape(-1, 4)[:, 0]
signal = recording[100 : 101 + N] / np.linalg.norm(recording[100 : 101 + N])
target = kravchuk_transform(signal, HIDDEN_ORDER)

# %% [markdown]
# `QKT` spreads the signal over two oscillators, for which it needs work wires. It is a Kravchuk
# transform only on the curve t2 = 2 t1 / (1 + t1²). Elsewhere some amplitude stays on the work
# wires. Our fidelity asks for the target *and* clean work wires, so it pulls towards the curve.

# %%
wires, work_wires = range(4), range(4, 4 + num_work_wires(N))
clean = [qp.Projector([0], [wire]) for wire in work_wires]
success = qp.prod(qp.Hermitian(np.outer(target, target.conj()), wires), *clean)


@qp.qnode(qp.device("lightning.qubit"))
def measure(t1: float, t2: float, observable: qp.operation.Operator) -> float:
    qp.StatePrep(signal, wires)
    QKT(t1, t2, wires, work_wires, phases="rotations")
    return qp.expval(observable)


def loss(t1: float, t2: float) -> float:
    return -qp.numpy.log(measure(t1, t2, success))  # the logarithm keeps a slope far from the peak


# %% [markdown]
# We start off the curve only to show that pull. In your own work start on it, at `shear_times` of a
# guess, since the pull reaches only about 3/N far. Lightning's adjoint method gives the gradient.

# %%
t1, t2 = qp.numpy.array(0.10), qp.numpy.array(0.55)
optimiser = qp.MomentumOptimizer(stepsize=0.001, momentum=0.6)
history = []
for step in range(61):
    fidelity = float(measure(float(t1), float(t2), success))
    leaked = float(measure(float(t1), float(t2), leakage(wires, work_wires)))
    history.append((float(t1), float(t2), 1 - fidelity, leaked))
    if step % 5 == 0:
        print(
            f"step {step:2}: t1={t1:.5f} t2={t2:.5f} fidelity={fidelity:.6f} leakage={leaked:.1e}"
        )
    if fidelity > 1 - 1e-9:
        break
    t1, t2 = optimiser.step(loss, t1, t2)

t1, t2 = history[-1][:2]
order = 4 / np.pi * np.arcsin(t2)
print(f"\nfitted times: t1 = {t1:.6f}, t2 = {t2:.6f}")
print(f"fitted order: {order:.5f} (hidden: {HIDDEN_ORDER})")
print(f"fidelity: {fidelity:.9f}, leakage: {leaked:.1e}")

# %% [markdown]
# Yes: the times reach the curve at the hidden order, and the leakage vanishes on the way. From a
# start much further off, the descent can end in a side lobe. `estimate_order` avoids those.

# %%
plt.style.use("tableau-colorblind10")
figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
path = np.array(history)
left.plot(*shear_times(np.linspace(0.35, 0.85)), label="Kravchuk transforms")
left.plot(*path[:, :2].T, ".-", label="gradient descent")
left.plot(*shear_times(HIDDEN_ORDER), "k*", markersize=11, label=f"hidden order {HIDDEN_ORDER}")
left.annotate("start", path[0, :2], xytext=(0, 7), textcoords="offset points", ha="left")
left.set(xlabel="$t_1$", ylabel="$t_2$")
right.semilogy(path[:, 2], label="1 - fidelity")
right.semilogy(path[:, 3], "--", label="leakage")
right.set(xlabel="step", ylabel="probability")
left.legend(loc="lower right")
right.legend()
Path("figures").mkdir(exist_ok=True)
figure.savefig("figures/train_shear_times.png", dpi=110)
print("saved figures/train_shear_times.png")
