"""The tables and the figure of docs/performance.md, in about eight minutes.

Name sections to run only those. The page is made with QKT_CPU_TIME=1, which measures CPU time, and
with OMP_NUM_THREADS=1 and OPENBLAS_NUM_THREADS=1.
"""

import argparse
import functools
import math
import os
import subprocess
import sys
from collections.abc import Callable, Iterator

import numpy as np

import qkt_pl
from tests.classical.large import image_of_edge, image_of_point

from ._report import machine, rounded, seconds, table
from ._timing import CLOCK, ROOT, agree, measure
from .batches import batches
from .crossovers import crossovers
from .everyday import agreeing, everyday, race
from .workloads import Call, bare_gates, sheared, signals, ten_transforms

Rows = Iterator[list[object]]


def label(size: int) -> str:
    """Return N for a signal of this length."""
    power = size.bit_length() - 1
    return f"2^{power} - 1" if size == 2**power and power > 13 else f"{size - 1:,}"


@functools.cache
def fft_time(size: int) -> float:
    return measure("fft", size).warm


def vectors() -> None:
    """One signal, beside the FFT and the peers."""
    peers = {"expm_multiply": ("expm_multiply", 2**14), "QuTiP": ("qutip_rotation", 2**10)}
    curves: dict[str, dict[int, float]] = {}

    def rows() -> Rows:
        for size in (2**6, 2**8, 2**10, 2**12, 2**14, 2**16, 10**5, 10**6, 2**20, 2**22):
            ours, fft = measure("transform", size), fft_time(size)
            times = {"qkt_pl, cold": ours.cold, "qkt_pl, warm": ours.warm, "SciPy FFT": fft}
            for name, (workload, largest) in peers.items():
                if size <= largest:
                    peer = measure(workload, size, repeat=size < 2**10)
                    agree(ours, peer)
                    times[name] = peer.warm
            for name, value in times.items():
                if size.bit_count() == 1:
                    curves.setdefault(name, {})[size] = value
            memory = f"{ours.peak / 16 / size:.1f}" if size >= 10**6 else ""
            ratios = [rounded(times[name] / ours.warm) if name in times else "" for name in peers]
            own = [seconds(ours.cold), seconds(ours.warm), rounded(ours.cold / fft), memory]
            yield [label(size), *own, *ratios]

    header = ["N", "cold", "warm", "cold, in FFTs", "peak, in vectors"]
    header += [f"{name} / warm" for name in peers]
    table("### How long does one complex vector take?", header, rows())
    draw(curves)


def draw(curves: dict[str, dict[int, float]]) -> None:
    import matplotlib.pyplot as plt

    styles = {
        "QuTiP": ("#C85200", "^-"),
        "expm_multiply": ("#FF800E", "s-"),
        "qkt_pl, cold": ("#006BA4", "o--"),
        "qkt_pl, warm": ("#006BA4", "o-"),
        "SciPy FFT": ("0.45", ".-"),
    }
    figure, axes = plt.subplots(figsize=(6.4, 4), layout="constrained")
    for name, (colour, style) in styles.items():
        axes.loglog(*zip(*curves[name].items(), strict=True), style, color=colour, label=name)
    axes.set(xlabel="length $N + 1$ of a complex vector", ylabel="seconds")
    axes.grid(color="0.92")
    axes.legend(loc="lower right")
    figure.savefig(ROOT / "docs/figures/speed.png", dpi=110)


def errors() -> None:
    """The largest error over orders near 0, 1 and 2 and between them."""

    def worst(N: int, order: float, samples: int) -> list[float]:
        points = [50, *np.random.default_rng(N).integers(N, size=samples).tolist()]
        columns = np.array([image_of_point(N, order, point) for point in points])
        x = np.zeros((4, N + 1), dtype=complex)
        x[0], x[1, 0], x[2, points[0]], x[3, points[1]] = signals(N + 1), 1, 1, 1
        y = qkt_pl.kravchuk_transform(x, order)
        # K is symmetric, so the columns give some entries of the image of any signal.
        sampled = np.linalg.norm(y[0, points] - columns @ x[0]) * math.sqrt((N + 1) / len(points))
        at_points = np.linalg.norm(y[2:] - columns[:2], axis=1).max()
        return [sampled, at_points, np.linalg.norm(y[1] - image_of_edge(N, order))]

    def rows() -> Rows:
        many = (1e-3, 0.03, 0.37, 0.8, 1 - 1e-9, 1, 1.001, 1.45, 1.97, 2 - 1e-6)
        cases = [(2**10 - 1, many, 30), (4000, many, 30), (2**14 - 1, many, 30)]
        cases += [(2**16, many[::2], 12), (2**20 - 1, (0.03, 1.001), 6)]
        for N, orders, samples in cases:
            largest = np.max([worst(N, order, samples) for order in orders], axis=0)
            bound = 1e-11 if N <= 2**14 else 1e-15 * N
            yield [label(N + 1), *(f"{value:.1e}" for value in [*largest, bound])]
            if not largest.max() < bound:
                raise AssertionError(f"The error passes its bound at N = {N}.")

    table("### How exact is it?", ["N", "random", "point", "edge", "bound"], rows())


def qnodes() -> None:
    """Value and gradient of FractionalQKT, beside what a user would write for the value alone."""

    def rows() -> Rows:
        cases = [(10, "default"), (10, "lightning"), (12, "default"), (12, "lightning")]
        for wires, name in [*cases, (16, "default"), (20, "default")]:
            device = f"{name}.qubit"
            ours, beside = measure("fractional", device, wires), ""
            if wires <= 12:
                peers = {
                    10: ("expm and QubitUnitary", "expm_unitary", device),
                    12: ("expm_multiply", "expm_multiply_expval"),
                }
                title, *workload = peers[wires]
                peer = measure(*workload, wires, repeat=False)
                agree(ours._replace(answer=ours.answer[0]), peer)
                beside = f"{rounded(peer.warm / ours.warm)}, by {title}"
            cost = [seconds(ours.cold), seconds(ours.warm), rounded(ours.cold / fft_time(2**wires))]
            yield [wires, device, *cost, f"{ours.peak / 1e6:.0f} MB", beside]

    header = ["wires", "device", "cold", "warm", "cold, in FFTs", "peak", "the value alone / warm"]
    table("### What do the value and gradient of `FractionalQKT` cost?", header, rows())


def devices() -> None:
    """Value and gradient on both simulators, and where lightning's time goes for QKT."""
    shares = []

    def row(name: str, build: Callable[[str], Call], *bare: Call, rounds: int = 5) -> list[object]:
        pair = agreeing(build("lightning.qubit"), build("default.qubit"))
        lightning, default, *parts = race(*pair, *bare, rounds=rounds)
        if parts:
            shares.append([name, *(f"{part / lightning:.0%}" for part in parts)])
        return [name, seconds(lightning), seconds(default), rounded(lightning / default, 2)]

    def rows() -> Rows:
        for N, wires in [(31, 5), (21, 5), (31, 12), (31, 16)]:
            name = f"Ten `FractionalQKT` at N = {N}, among gates on {wires} wires"
            yield row(name, functools.partial(ten_transforms, N=N, num_wires=wires))
        for N, rounds in [(15, 5), (63, 5), (255, 3), (511, 1)]:
            total = N.bit_length() + qkt_pl.num_work_wires(N)
            bare = [bare_gates(total // 2, dense) for dense in (True, False)] if N > 63 else []
            build = functools.partial(sheared, wires=N.bit_length())
            yield row(f"`QKT` at N = {N}, on {total} wires", build, *bare, rounds=rounds)

    header = ["value and gradient", "lightning.qubit", "default.qubit", "lightning / default"]
    table("### Which device is quicker?", header, rows())
    header = ["value and gradient", "its four matrices alone", "its trainable phase gates alone"]
    table("### Where does lightning's time go?", header, shares)


def import_time(statement: str, first: str = "pass") -> float:
    """Return the median time of a statement in a new process."""
    program = f"from time import {CLOCK} as now; {first}\nt = now(); {statement}; print(now() - t)"
    runs = [subprocess.check_output([sys.executable, "-c", program], cwd=ROOT) for _ in range(7)]
    return float(np.median(list(map(float, runs))))


def others() -> None:
    """Order estimation on a long signal, and the imports."""
    fit, transform = (measure(name, 2**20) for name in ("estimate_order", "transform"))
    agree(fit, fit._replace(answer=2.71))
    arrays = import_time("import qkt_pl; qkt_pl.kravchuk_transform([3, 1, 4])")
    scipy = import_time("import scipy.fft, scipy.sparse, scipy.special")
    circuits = import_time("from qkt_pl import QKT", first="import pennylane")
    pennylane = import_time("import pennylane")
    rows = [
        ["`estimate_order`, N = 2^20 - 1", fit.warm, f"{fit.warm / transform.warm:.1f} transforms"],
        [
            "The import and one transform",
            arrays,
            f"{arrays / scipy:.2f} of SciPy's import",
        ],
        ["`from qkt_pl import QKT`", circuits, f"{circuits / pennylane:.1%} of PennyLane's import"],
    ]
    rows = [[name, seconds(time), ratio] for name, time, ratio in rows]
    table("### What else takes time?", ["", "time", "which is"], rows)


def main() -> None:
    parts = everyday, batches, devices, vectors, qnodes, others, errors, crossovers
    sections = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)}")
    names = parser.parse_args().sections or list(sections)
    if unknown := set(names) - set(sections):
        parser.error(f"there is no section {', '.join(sorted(unknown))}")
    machine("qutip", "torch", "jax")
    clock = "CPU time" if CLOCK == "process_time" else "Wall time"
    print(f"{clock}, BLAS threads: {os.environ.get('OPENBLAS_NUM_THREADS', 'all')}")
    for name in names:
        sections[name]()


if __name__ == "__main__":
    main()
