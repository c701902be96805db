"""Draw the cost of the four methods against N and eps, into figures/scaling.png."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from qkt_pl import estimate_resources

STYLES = {
    "direct": ("#0072B2", "-"),
    "oscillator": ("#E69F00", "--"),
    "polylog": ("#009E73", "-."),
    "fault-tolerant": ("#CC79A7", ":"),
}
CHEAPEST = {"cnots": "polylog", "t_gates": "fault-tolerant"}


def main() -> None:
    figure, (*by_size, by_eps) = plt.subplots(1, 3, figsize=(11, 3.5), layout="constrained")
    widths, bounds = np.arange(2, 31), np.logspace(-1, -8, 29)
    units = {"cnots": "CNOTs", "t_gates": "T gates"}
    costs = {}
    for method, (colour, line) in STYLES.items():
        style = {"color": colour, "linestyle": line, "label": method}
        estimates = [estimate_resources(2 ** int(q) - 1, 1e-3, method) for q in widths]
        for axes, unit in zip(by_size, units, strict=True):
            costs[method, unit] = np.array([float(getattr(e, unit)) for e in estimates])
            axes.semilogy(widths, costs[method, unit], **style)
        cnots = [estimate_resources(2**12 - 1, eps, method).cnots for eps in bounds]
        by_eps.loglog(bounds, cnots, **style)

    for axes, (unit, name) in zip(by_size, units.items(), strict=True):
        first = widths[costs[CHEAPEST[unit], unit] > costs["direct", unit]].max() + 1
        axes.axvline(first, color="0.6", linewidth=0.8)
        axes.annotate(f"{CHEAPEST[unit]} is cheapest\nfrom {first} wires", (first + 0.7, 1e2))
        axes.set(xlabel="wires $q$, for $N = 2^q - 1$", ylabel=name, ylim=(1, 1e13))
        axes.set_title("eps = 0.001")
    by_eps.set(xlabel="eps", ylabel="CNOTs", ylim=(2e5, 5e8), title="$N = 2^{12} - 1$")
    by_eps.invert_xaxis()
    by_eps.legend(loc="upper left", ncols=2)
    Path("figures").mkdir(exist_ok=True)
    figure.savefig("figures/scaling.png", dpi=110)


if __name__ == "__main__":
    main()
