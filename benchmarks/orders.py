"""The figure of the README: one signal at five orders."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from qkt_pl import kravchuk_transform


def main() -> None:
    k = np.arange(32)
    signal = np.where((k >= 5) & (k < 10), 5**-0.5, 0)
    figure, axes = plt.subplots(1, 5, figsize=(9, 1.9), sharey=True, layout="constrained")
    for ax, order in zip(axes, (0, 0.5, 1, 1.5, 2), strict=True):
        ax.bar(k, abs(kravchuk_transform(signal, order)), color="#006BA4")
        ax.set(title=f"order {order}", xlabel="point", xticks=[0, 31])
        ax.spines[["top", "right"]].set_visible(False)
    axes[0].set_ylabel("magnitude")
    Path("figures").mkdir(exist_ok=True)
    figure.savefig("figures/orders.png", dpi=110)


if __name__ == "__main__":
    main()
