"""The tables and the figure of docs/performance.md, in about five minutes.

Name sections to run only those. Version 0.1.0 is taken from git, unless --release names a checkout.
On a busy machine, set QKT_CPU_TIME=1 and OPENBLAS_NUM_THREADS=1 to measure CPU time.
"""

import argparse
import functools
import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from tests.classical.large import image_of_edge, image_of_point

from ._report import machine, rounded, seconds, table
from ._timing import CLOCK, ROOT, Result, agree, measure

RELEASE = "a579419"
Rows = Iterator[list[object]]


def label(size: int) -> str:
    """Return N for a signal of this length."""
    power = size.bit_length() - 1
    return f"2^{power} - 1" if size == 2**power and power > 13 else f"{size - 1:,}"


@functools.cache
def fft_time(size: int) -> float:
    return measure("fft", size).warm


def vectors(_release: Path) -> None:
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


def errors(_release: Path) -> None:
    """The largest error over orders near 0, 1 and 2 and between them."""
    from qkt_pl import kravchuk_transform

    from .workloads import signals

    def worst(N: int, order: float, samples: int) -> list[float]:
        points = [50, *np.random.default_rng(N).integers(N, size=samples).tolist()]
        columns = np.array([image_of_point(N, order, point) for point in points])
        x = np.zeros((4, N + 1), dtype=complex)
        x[0], x[1, 0], x[2, points[0]], x[3, points[1]] = signals(N + 1), 1, 1, 1
        y = kravchuk_transform(x, order)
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


def qnodes(_release: Path) -> None:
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


def compared(name: str, first: Result, second: Result) -> list[object]:
    return [name, seconds(first.warm), seconds(second.warm), rounded(first.warm / second.warm, 2)]


def choices(_release: Path) -> None:
    """What an option costs, in value and gradient on lightning.qubit."""

    def rows() -> Rows:
        pair = [measure("sheared", "lightning.qubit", 4, way) for way in ("diagonal", "rotations")]
        agree(*pair)
        yield compared("`QKT` at N = 15: diagonal phases, or rotations", *pair)
        pair = [measure("ten_transforms", N) for N in (40, 63)]
        yield compared("Ten `FractionalQKT` on 6 wires: N = 40, or N = 63", *pair)

    header = ["value and gradient", "first", "second", "first / second"]
    table("### What does a choice cost on lightning.qubit?", header, rows())


def release(source: Path) -> None:
    """Both sides of each crossover between the paths, and the paper's circuit."""
    cases = {
        "1 signal, N = 15": ("transform", 16),
        "256 signals, N = 1,023": ("transform", 256, 1024),
        "1 signal, N = 3,999": ("transform", 4000),
        "1 signal, N = 4,000": ("transform", 4001),
        "8 signals, N = 4,000": ("transform", 8, 4001),
        "9 signals, N = 4,000": ("transform", 9, 4001),
        "1 signal, N = 4,097": ("transform", 4098),
        "256 signals, N = 5,999": ("transform", 256, 6000),
        "256 signals, N = 6,000": ("transform", 256, 6001),
        "8 signals and orders, N = 8,192": ("own_orders", 8, 8193),
        "8 signals and orders, N = 8,193": ("own_orders", 8, 8194),
        "1 signal, N = 2^14 - 1": ("transform", 2**14),
        "The same at order 0.006": ("transform", 2**14),
        "The same at order 0.008": ("transform", 2**14),
        "`estimate_order`, N = 2^14 - 1": ("estimate_order", 2**14),
        "`QKT` and gradient, N = 15, default.qubit": ("sheared", "default.qubit", 4, "diagonal"),
        "`QKT` and gradient, N = 127, default.qubit": ("sheared", "default.qubit", 7, "diagonal"),
    }

    def rows() -> Rows:
        for name, workload in cases.items():
            options = {"order": float(name.split()[-1])} if "at order" in name else {}
            pair = [measure(*workload, source=path, **options) for path in (source, ROOT)]
            agree(*pair)
            yield compared(name, *pair)

    table("### How does it compare with version 0.1.0?", ["", "0.1.0", "this", "gain"], rows())


def others(_release: Path) -> None:
    """Order estimation on a long signal, and the import."""
    fit, transform = (measure(name, 2**20) for name in ("estimate_order", "transform"))
    agree(fit, fit._replace(answer=2.71))
    program = (
        f"from time import {CLOCK} as now\n"
        "a = now(); import pennylane; b = now(); import qkt_pl; print(b - a, now() - b)"
    )
    runs = [subprocess.check_output([sys.executable, "-c", program], cwd=ROOT) for _ in range(3)]
    theirs, ours = np.median(np.array([run.split() for run in runs], dtype=float), axis=0)
    rows = [
        ["`estimate_order`, N = 2^20 - 1", fit.warm, f"{fit.warm / transform.warm:.1f} transforms"],
        ["`import qkt_pl`", ours, f"{ours / theirs:.1%} of importing PennyLane"],
    ]
    rows = [[name, seconds(time), ratio] for name, time, ratio in rows]
    table("### What else takes time?", ["", "time", "which is"], rows)


def main() -> None:
    sections = {f.__name__: f for f in (vectors, errors, qnodes, choices, release, others)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)}")
    parser.add_argument("--release", type=Path, help="a checkout of version 0.1.0")
    arguments = parser.parse_args()
    names = arguments.sections or list(sections)
    if unknown := set(names) - set(sections):
        parser.error(f"there is no section {', '.join(sorted(unknown))}")
    machine("qutip")
    clock = "CPU time" if CLOCK == "process_time" else "Wall time"
    print(f"{clock}, BLAS threads: {os.environ.get('OPENBLAS_NUM_THREADS', 'all')}")
    with tempfile.TemporaryDirectory() as folder:
        if "release" in names and not arguments.release:
            archive = subprocess.check_output(["git", "archive", RELEASE, "qkt_pl"], cwd=ROOT)
            subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for name in names:
            sections[name]((arguments.release or Path(folder)).resolve())


if __name__ == "__main__":
    main()
