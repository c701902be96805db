# %% [markdown]
# # Do trained orders help a classifier?
#
# We load 8 by 8 images of digits on six wires, transform both axes, and read out four wires. A
# linear layer turns those 16 probabilities into a class. Only the transform differs between the
# models: trained orders, fixed orders, or a QFT.
#
# The images are scikit-learn's copy of *Optical Recognition of Handwritten Digits*, by E. Alpaydin
# and C. Kaynak, from the UCI Machine Learning Repository.

# %%
from collections.abc import Callable
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
import torch
from sklearn.datasets import load_digits
from sklearn.model_selection import train_test_split

from qkt_pl import SeparableQKT

SEEDS, STEPS = 5, 150
WIRES = range(6)

digits = load_digits()
images = torch.nn.functional.normalize(torch.tensor(digits.data, dtype=torch.float32))
labels = torch.tensor(digits.target)

transforms = {
    "trained orders": lambda orders: SeparableQKT(orders, WIRES),
    "order 0": lambda _: SeparableQKT([0, 0], WIRES),
    "order 0.5": lambda _: SeparableQKT([0.5, 0.5], WIRES),
    "order 1": lambda _: SeparableQKT([1, 1], WIRES),
    "QFT": lambda _: [qp.QFT(WIRES[:3]), qp.QFT(WIRES[3:])],
}

# %% [markdown]
# Each seed draws its own split, with 30% held out, and its own starting weights. All models share
# the split, the optimiser and the number of steps.


# %%
def held_out_accuracy(transform: Callable, seed: int) -> tuple[float, np.ndarray]:
    @qp.qnode(qp.device("default.qubit", wires=WIRES))
    def circuit(inputs: torch.Tensor, orders: torch.Tensor) -> torch.Tensor:
        qp.StatePrep(inputs, WIRES)
        transform(orders)
        return qp.probs([0, 1, 3, 4])  # the top two bits of the row and of the column

    torch.manual_seed(seed)
    train, test = train_test_split(range(len(labels)), test_size=0.3, random_state=seed)
    layer = qp.qnn.TorchLayer(circuit, {"orders": SeparableQKT.shape(2)}, torch.nn.init.uniform_)
    scale = torch.nn.BatchNorm1d(16, eps=1e-8, momentum=1)
    model = torch.nn.Sequential(layer, scale, torch.nn.Linear(16, 10))
    optimiser = torch.optim.Adam(model.parameters(), lr=0.05)
    for _ in range(STEPS):
        optimiser.zero_grad()
        torch.nn.functional.cross_entropy(model(images[train]), labels[train]).backward()
        optimiser.step()
    correct = model.eval()(images[test]).argmax(dim=1) == labels[test]
    return correct.float().mean().item(), layer.orders.detach().numpy()


accuracies = {}
for name, transform in transforms.items():
    accuracies[name], orders = zip(
        *(held_out_accuracy(transform, s) for s in range(SEEDS)), strict=True
    )
    print(f"{name:>14}: {np.mean(accuracies[name]):.3f} ± {np.std(accuracies[name], ddof=1):.3f}")
    if name == "trained orders":
        print("                orders of rows and columns:", *np.round(orders, 2))

# %% [markdown]
# Trained orders gave the best mean, 0.91, but their lead over a fixed order of 0.5 is smaller than
# their own spread: one seed of five settled near order 0. Both beat the untransformed image, at
# 0.88. Order 1 and the QFT lose. A likely cause is that a real image has a symmetric spectrum, so
# their readouts repeat each other. This compares transforms under a narrow readout, on a task that
# a classical model solves easily.

# %%
plt.style.use("tableau-colorblind10")
figure, ax = plt.subplots(figsize=(6.4, 3.4), layout="constrained")
values = np.array(list(accuracies.values()))
ax.plot(values.ravel(), np.repeat(list(accuracies), SEEDS), "o", alpha=0.7, label="one seed")
ax.plot(values.mean(axis=1), list(accuracies), "k|", markersize=18, label="mean")
ax.set(xlabel="held-out accuracy", ylabel="transform", ylim=(len(accuracies) - 0.5, -0.5))
ax.legend()
Path("figures").mkdir(exist_ok=True)
figure.savefig("figures/classify_digits.png", dpi=110)
