"""The evidence for the polylog and the fault-tolerant method. Name sections to run only those."""

import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pennylane as qp
import pennylane.estimator as qre

from qkt_pl import (
    QHT,
    QKT,
    FractionalQKT,
    estimate_resources,
    kravchuk_matrix,
    num_work_wires,
    shear_times,
)
from qkt_pl.classical.oscillator import grid_error, hermite_isometry, spacing
from qkt_pl.operators.counts.gates import HARDWARE, OperatorKind, logical_gates, total
from qkt_pl.polylog import plan
from qkt_pl.polylog.additions.ramp_plan import rounding_error, roundings
from qkt_pl.polylog.angle_program import SEED_SCALE, angle_program, box_wires
from qkt_pl.polylog.damping import damping_angles, damping_classes
from qkt_pl.polylog.phase_factors import OVERLAP, TOLERANCE
from qkt_pl.polylog.seed_angle import SeedAngle
from qkt_pl.resources.prices import SYNTHESIS_SHARE, T_PER_TOFFOLI, Cost, synthesis_t
from qkt_pl.transforms.planning import (
    FAULT_TOLERANT,
    METHODS,
    POLYLOG_FORMS,
    hermite_plan,
    hermite_share,
    polylog_plan,
)

from ._report import machine, table
from .hermite_model import damping, model_errors, passage
from .workloads import signals

BOUNDS = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6]


def distance(op: qp.operation.Operator, state: np.ndarray, expected: np.ndarray) -> float:
    """Run on lightning, and return the distance from ``expected`` with the work wires at zero."""
    size = len(expected)
    prepare = qp.StatePrep(state, range(size.bit_length() - 1), pad_with=0)
    tape = qp.tape.QuantumScript([prepare, op], [qp.state()])
    out = qp.execute([tape], qp.device("lightning.qubit", wires=len(op.wires)))[0].reshape(size, -1)
    out[:, 0] -= expected
    return float(np.linalg.norm(out))


def hermite() -> None:
    def row(g: int, levels: int, eps: float) -> list[object]:
        work, state = QHT.num_work_wires(g, levels, eps), signals(levels)
        op = QHT(range(g), levels, method="polylog", work_wires=range(g, g + work), eps=eps)
        error = distance(op, state, hermite_isometry(g, levels) @ state)
        return [levels, g, eps, work, plan.plan(g, levels, eps).degree, f"{error:.1e}"]

    cases = [(5, 4, 0.3), (5, 4, 0.02), (5, 4, 0.005), (5, 4, 0.001), (5, 8, 0.01), (6, 24, 0.01)]
    header = ["levels", "wires", "eps", "work wires", "degree", "error"]
    table("QHT of a superposition", header, (row(*case) for case in cases))


def kravchuk() -> None:
    def row(order: float, seed: int) -> list[object]:
        work, state = num_work_wires(3, 0.05, "polylog"), signals(2, 4)[seed]
        op = QKT(*shear_times(order), [0, 1], range(2, 2 + work), hermite="polylog", eps=0.05)
        return [order, 2 + work, f"{distance(op, state, kravchuk_matrix(3, order) @ state):.1e}"]

    rows = (row(order, seed) for seed, order in enumerate([1, -0.37]))
    table("QKT of a superposition, N = 3, eps = 0.05", ["order", "wires", "error"], rows)


def sampled_levels(sizes: plan.Plan, N: int) -> tuple[int, ...]:
    """Return every level on a small grid. On a large one: both ends of each class, and a few."""
    if sizes.num_wires <= 12:
        return tuple(range(N + 1))
    firsts = [n for n in damping_classes(sizes.num_wires, sizes.index_bits) if n <= N]
    sample = np.random.default_rng(0).integers(0, N + 1, 8).tolist()
    return tuple(sorted({*firsts, *(n - 1 for n in firsts[1:]), N, *sample}))


def checked(sizes: plan.Plan, N: int, eps: float) -> tuple[float, float, int]:
    """Return the worst error over eps, the worst overlap's deviation, and the levels modelled."""
    levels = sampled_levels(sizes, N)
    rounding = rounding_error(sizes) if sizes.ramp_bits else 0
    ratio = (max(model_errors(sizes, levels)) + rounding) / eps
    deviation = max(
        abs(passage(*sizes[:3], levels).overlaps * damping(sizes, levels) / OVERLAP - 1)
    )
    if ratio > 1:
        raise AssertionError(f"The rule misses eps={eps} at N={N} by a factor of {ratio}.")
    return ratio, deviation, len(levels)


def rule() -> None:
    def row(N: int, method: str) -> list[object]:
        plans = [polylog_plan(N, eps, method) for eps in BOUNDS]
        results = [checked(p, N, hermite_share(eps)) for p, eps in zip(plans, BOUNDS, strict=True)]
        ratios, deviations, counts = zip(*results, strict=True)
        cells = [
            f"{ratio:.2f} ({p.num_wires}, {p.filter_bits}, {p.degree})"
            for ratio, p in zip(ratios, plans, strict=True)
        ]
        return [N, min(counts), f"{max(deviations):.2%}", *cells]

    title = "Worst error of one QHT / its share of eps (wires of a mode, filter bits, degree)"
    header = [
        "N",
        "levels",
        f"overlap (limit {TOLERANCE:.2%})",
        *(f"eps = {e:.0e}" for e in BOUNDS),
    ]
    common = (1, 3, 15, 63, 255, 1023, 2047, 2**12 - 1, 2**13 - 1)
    for method, sizes in zip(POLYLOG_FORMS, [(*common, 2**16 - 1), common], strict=True):
        table(f"{title}, {method}", header, (row(N, method) for N in sizes))


def draws() -> None:
    """Hold the rule to seeded sizes off that table, half of them with as many levels as fit."""
    random = np.random.default_rng(0)
    results: dict[str, list] = {method: [] for method in POLYLOG_FORMS}
    for draw in range(300):
        levels, eps = int(2 ** random.uniform(0, 8.5)), 10 ** random.uniform(-8.6, -0.01)
        g = plan.wires_for_levels(levels, eps) + int(random.choice([0, 0, 1, 2]))
        while draw % 2 and g <= 10 and grid_error(levels, g) <= eps / 4:
            levels += 1
        if g <= 12 or levels <= 8:
            g = max(g, plan.wires_for_levels(levels, eps))
            for method, found in results.items():
                found.append(checked(hermite_plan(g, levels, eps, method), levels - 1, eps))

    def row(method: str) -> list[object]:
        ratios, deviations, _ = zip(*results[method], strict=True)
        return [method, len(ratios), f"{max(ratios):.2f}", f"{max(deviations):.2%}"]

    header = ["method", "draws", "worst error / eps", "worst overlap"]
    table("QHT at drawn sizes", header, map(row, POLYLOG_FORMS))


def overlaps() -> None:
    """Past the model's reach, integrate the program's real angles against the WKB wave."""

    def row(g: int, r: int) -> list[object]:
        firsts = np.array(list(damping_classes(g, r)))
        n = np.r_[firsts, firsts - 1, 2**r - 1]
        n = n[n >= 2 ** (r - 2), None]
        step, radius = SEED_SCALE * spacing(g), np.sqrt(2 * n + 1)
        half = np.array([[2 ** (box_wires(g, int(k).bit_length()) - 1)] for k in n.flat])
        arc = np.arcsin(np.minimum(1, half * step / radius))
        theta = arc * (np.arange(1500) + 0.5) / 1500
        points = (np.sin(theta) * radius / step).astype(int)
        u = np.minimum(1, (points + 0.5) * step / radius)
        angles = angle_program(g, r).evaluate((n + (points << r)).ravel()).reshape(u.shape)
        errors = angles - (n + 0.5) * (u * np.sqrt(1 - u**2) + np.arcsin(u))
        area = arc * np.mean(np.sqrt(np.cos(theta)) * np.cos(errors), axis=1, keepdims=True)
        damped = area / np.sqrt(np.pi / 2 * half * step / radius) * np.cos(damping_angles(g, r, n))
        return [g, r, f"{np.abs(damped / OVERLAP - 1).max():.2%}"]

    rows = (row(r + more, r) for r in (18, 21, 24, 27, 30) for more in (1, 2))
    table("Overlap at the ends of the top classes", ["wires", "bits of n", "worst"], rows)


def costs() -> None:
    def row(power: int, less: int) -> list[object]:
        estimates = [estimate_resources(2**power - less, 1e-3, method) for method in METHODS]
        direct, _, *forms = estimates
        counts = [*(each.cnots for each in estimates), *(each.t_gates for each in (direct, *forms))]
        wires = (form.num_wires for form in forms)
        return [f"2^{power}{' - 1' * less}", *(f"{n:.2e}" for n in counts), *wires]

    sizes = [(5, 1), (10, 1), (11, 1), (11, 0), (12, 1), (14, 1), (20, 0), (40, 0), (60, 0)]
    header = [
        "N",
        *(f"{m} CNOTs" for m in METHODS),
        *(f"{m} T" for m in ("direct", *POLYLOG_FORMS)),
    ]
    header += [f"{m} wires" for m in POLYLOG_FORMS]
    table("Costs at eps = 1e-3", header, (row(*size) for size in sizes))


def additions() -> None:
    def row(name: str, N: int, eps: float) -> list[object]:
        rotated, added = (estimate_resources(N, eps, method) for method in POLYLOG_FORMS)
        sizes = polylog_plan(N, eps, FAULT_TOLERANT)
        costs = [f"{rotated.t_gates:.2e}", f"{added.t_gates:.2e}", added.num_wires]
        return [name, eps, *costs, sizes.degree, roundings(sizes), sizes.ramp_bits]

    cases = [("2047", 2047, 1e-3), ("2047", 2047, 1e-6), ("4095", 4095, 1e-3)]
    cases += [("8191", 8191, 1e-3), ("2^20", 2**20, 1e-3), ("2^40", 2**40, 1e-3)]
    header = ["N", "eps", "polylog T", "fault-tolerant T", "wires", "degree", "K", "b"]
    table("T gates with rotations and with additions", header, (row(*case) for case in cases))


def t_by_lookup(q: int, eps: float) -> int:
    """Count the T gates of the direct method at N = 2^q - 1, if its angles came from tables.

    Each of its two real blocks is 2^(q-1) - 1 multiplexed rotations. One is a lookup, an addition
    to a phase gradient and the lookup's undoing. This circuit is counted and not built.
    """
    rotations = 2**q - 2
    bits = math.ceil(math.log2(math.pi * rotations / (SYNTHESIS_SHARE * eps)))
    lookup = qre.estimate(qre.QROM(2 ** (q - 2), bits, restored=False)).gate_counts["Toffoli"]
    return rotations * T_PER_TOFFOLI * (2 * lookup + bits)


def crossovers() -> None:
    def ours(method: str, unit: str, less: int) -> Callable[[int, float], bool]:
        def cheaper(q: int, eps: float) -> bool:
            direct, other = (estimate_resources(2**q - less, eps, m) for m in ("direct", method))
            return getattr(other, unit) < getattr(direct, unit)

        return cheaper

    def beats_lookup(method: str) -> Callable[[int, float], bool]:
        return lambda q, eps: (
            estimate_resources(2**q - 1, eps, method).t_gates < t_by_lookup(q, eps)
        )

    bounds = [*BOUNDS, 1e-7, 1e-8]
    header = ["eps", *(f"{eps:.0e}" for eps in bounds)]
    for method in POLYLOG_FORMS:
        tests = {
            "CNOTs, N = 2^q - 1": ours(method, "cnots", 1),
            "CNOTs, N = 2^q - 2": ours(method, "cnots", 2),
            "T gates, N = 2^q - 1": ours(method, "t_gates", 1),
            "T gates, N = 2^q - 2": ours(method, "t_gates", 2),
            "T gates, against direct by lookups": beats_lookup(method),
        }
        rows = (
            [name, *(next(q + 1 for q in range(17, 2, -1) if not wins(q, eps)) for eps in bounds)]
            for name, wins in tests.items()
        )
        table(f"Wires q from which {method} stays cheaper than direct", header, rows)


def estimator() -> None:
    def row(method: str) -> list[object]:
        N, start = 2**40, time.process_time()
        wires = range(41, estimate_resources(N, 1e-3, method).num_wires)
        qre.estimate(FractionalQKT(0.3, range(41), N, method=method, work_wires=wires, eps=1e-3))
        return [method, f"{time.process_time() - start:.2f} s"]

    table("First estimate at N = 2^40, ours and PennyLane's", ["method", "time"], map(row, METHODS))


def synthesis() -> None:
    def row(name: str, op: qp.operation.Operator, eps: float) -> list[object]:
        [tape], _ = qp.transforms.decompose(qp.tape.QuantumScript([op]), gate_set=set(HARDWARE))
        # By default it reuses the finer, longer sequences of an earlier call.
        [tape], _ = qp.clifford_t_decomposition(tape, SYNTHESIS_SHARE * eps, cache_eps_rtol=1e-9)
        found = sum(gate.name in ("T", "Adjoint(T)") for gate in tape.operations)
        cost = Cost.of(total(logical_gates(OperatorKind.like(op))))
        # It uncomputes an AND with T gates, and not by a measurement.
        model = cost.t_gates(synthesis_t(cost.rotations, eps)) + T_PER_TOFFOLI * cost.toffolis
        return [name, eps, f"{model:,}", f"{found:,}", f"{found / model:.2f}"]

    modes = {"method": "oscillator", "work_wires": range(1, 9), "eps": 0.01}
    hermite = QHT(range(3), 2, method="polylog", work_wires=range(3, 8), eps=0.5)
    registers = {"wires": [0], "index": [1], "sign": [2], "scratch": range(3, 60)}
    angle = SeedAngle(**{name: qp.wires.Wires(wires) for name, wires in registers.items()}, grid=3)
    cases = [
        ("direct, N = 15", FractionalQKT(0.37, range(4)), 1e-3),
        ("oscillator, N = 1", FractionalQKT(0.37, [0], **modes), 0.01),
        ("polylog QHT of 2 levels, with tables", hermite, 0.5),
        ("its seed's angle, with arithmetic", angle, 0.5),
    ]
    header = ["circuit", "eps", "model", "clifford_t_decomposition", "ratio"]
    table("T gates", header, (row(*case) for case in cases))


def savings() -> None:
    """Compare with the figures recorded from version 0.1, from N = 2^11 to 2^60."""
    released = json.loads((Path(__file__).parents[1] / "tests/polylog/release.json").read_text())
    ratios = np.array(
        [
            [
                estimate_resources(N, eps, "polylog").cnots / old
                for eps, old in [(1e-3, a), (1e-6, b)]
            ]
            for N, a, b in released["cnots"]
        ]
    )
    columns = zip((1e-3, 1e-6), ratios.T, strict=True)
    rows = ([eps, len(r), f"{r.min():.3f}", f"{r.max():.3f}"] for eps, r in columns)
    table("CNOTs over those of version 0.1", ["eps", "sizes", "lowest", "highest"], rows)


if __name__ == "__main__":
    machine()
    parts = (
        estimator,
        costs,
        additions,
        crossovers,
        savings,
        synthesis,
        rule,
        draws,
        overlaps,
        hermite,
        kravchuk,
    )
    sections = {f.__name__: f for f in parts}
    for name in sys.argv[1:] or sections:
        sections[name]()
