"""Remake the circuits on two to four wires that qkt_pl/synthesis/searched.json stores.

Each has a fixed layout of CNOTs, and its angles are fitted from seeded random starts. The layouts
came from annealing over all layouts with one CNOT fewer each time, until none fitted. Among those
that fit, these are the cheapest to route on a line.
"""

import functools
import itertools
import json
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy.linalg
import scipy.optimize

from qkt_pl.classical.functions import couplings
from qkt_pl.synthesis.gates import PAULIS, Gate, global_phase, product
from qkt_pl.synthesis.searched import PATH

TOLERANCE = 1e-13


class Problem(NamedTuple):
    """Find W with ``linear(W) = constant``, as fixed gates around a layout such as "01 12"."""

    linear: Callable[[np.ndarray], np.ndarray]
    constant: np.ndarray
    layout: str
    before: Sequence[Gate] = ()
    after: Sequence[Gate] = ()
    levels: Sequence[int] = ()


def spin(N: int) -> np.ndarray:
    return np.diag(couplings(N), 1) + np.diag(couplings(N), -1)


def level_operator(N: int, above: np.ndarray) -> np.ndarray:
    return scipy.linalg.block_diag(N / 2 * np.eye(N + 1) - spin(N), above)


def with_second_spin(N: int) -> np.ndarray:
    """Return a level operator under which the states above N turn as a spin, the other way."""
    rest = 2 ** N.bit_length() - N - 1
    return level_operator(N, N / 2 * np.eye(rest) + spin(max(rest - 1, 0))[:rest, :rest])


def with_zeros(N: int) -> np.ndarray:
    return level_operator(N, np.zeros([2 ** N.bit_length() - N - 1] * 2))


def basis(H: np.ndarray, levels: Sequence[int], layout: str, *ends: list[Gate]) -> Problem:
    """Ask for a basis in which H is the diagonal ``levels``."""
    column = np.array(levels)[:, None]
    return Problem(lambda W: W @ H - column * W, 0 * H, layout, *ends)._replace(levels=levels)


def level_basis(N: int, weights: Sequence[int], layout: str, *ends: list[Gate]) -> Problem:
    bits = np.array(list(np.ndindex(*[2] * len(weights))))
    return basis(with_second_spin(N), (bits @ weights).tolist(), layout, *ends)


def turn_problem(H: np.ndarray, layout: str, *ends: list[Gate]) -> Problem:
    return Problem(lambda W: W, scipy.linalg.expm(-0.5j * np.pi * H), layout, *ends)


def cnots(layout: str) -> list[Gate]:
    return [Gate("CNOT", (int(control), int(target))) for control, target in layout.split()]


def turn(name: str, wire: int, quarters: int) -> list[Gate]:
    return [Gate(name, (wire,), quarters * np.pi / 2)]


def problems() -> Iterator[tuple[str, int, Problem]]:
    triplet = level_basis(2, [1, 1], "01")
    yield "level", 2, triplet
    after_cnot = product(cnots("01") + solve(triplet)[0], 2)
    yield "level after a CNOT", 2, Problem(lambda W: W, after_cnot, "01")
    yield "level", 4, level_basis(4, [1, 2, 1], "01 02 01 02 01")
    yield "level", 5, level_basis(5, [2, 2, 1], "01 02 01 02 01")
    yield "level", 6, level_basis(6, [3, 1, 2], "01 02 12 02 12 12")
    yield "level", 7, level_basis(7, [4, 2, 1], "01 12 01 12 01")
    # On four wires a random start finds nothing, so the mirror is folded by hand.
    fold = cnots("10 21 32") + turn("RY", 3, -1)
    signs = cnots("32") + turn("RZ", 2, 1) + cnots("12") + turn("RY", 1, 1) + cnots("10")
    signs += turn("RY", 0, 2)
    yield "level", 15, level_basis(15, [8, 4, 2, 1], "12 10 20 10 20 10 20 10", fold, signs)

    yield "eigen", 4, basis(with_zeros(4), [0, 2, 0, 0, 3, 1, 0, 4], "01 12 02 01 02 02")
    yield "eigen", 5, basis(with_zeros(5), [2, 3, 4, 1, 0, 5, 0, 0], "01 02 01 01")

    yield "turn", 4, turn_problem(with_second_spin(4), "02 01 01 12 12 01 01 12 01")
    yield "turn", 5, turn_problem(with_second_spin(5), "01 12 02 12 12 01 12 01 12")
    yield "turn", 6, turn_problem(with_second_spin(6), "01 02 01 01 02 01 02 12 01")
    unfold = turn("RZ", 3, 1) + turn("RY", 3, 1) + cnots("32 21 10")
    yield "turn", 15, turn_problem(with_zeros(15), "12 10 20 10 20 10 20 10 12", fold, unfold)

    yield "order one", 4, turn_problem(with_zeros(4), "12 12 02 12 01 01 02 12 12 01 12 02")
    yield "order one", 5, turn_problem(with_zeros(5), "01 01 02 12 01 12 01 12 01")
    yield "order one", 6, turn_problem(with_zeros(6), "12 02 12 02 12 12 02 12 01 01 02 01")


def template(layout: str) -> list[Gate]:
    """Follow each CNOT by the rotations that do not commute with it."""
    wires = sorted({wire for gate in cnots(layout) for wire in gate.wires})
    gates = [Gate(name, (wire,)) for wire in wires for name in ("RZ", "RY", "RZ")]
    for gate in cnots(layout):
        control, target = gate.wires
        gates += [gate, Gate("RY", (control,)), Gate("RZ", (control,))]
        gates += [Gate("RY", (target,)), Gate("RX", (target,))]
    return gates


def solve(problem: Problem) -> tuple[list[Gate], int]:
    """Return the gates, and how many starts they took. The last unknown is a global phase."""
    size = len(problem.constant)
    q, gates = size.bit_length() - 1, template(problem.layout)
    before, after = product(problem.before, q), product(problem.after, q)
    # RX(pi) is -i X, and so on: twice the derivative of a rotation at zero.
    matrices = [product([gate._replace(angle=np.pi)], q) for gate in gates]
    free = [i for i, gate in enumerate(gates) if gate.name in PAULIS]
    generators = np.array([matrices[i] for i in free])

    @functools.lru_cache(maxsize=1)
    def evaluate(*angles: float) -> tuple[np.ndarray, np.ndarray]:
        half, steps = np.array(angles[:-1])[:, None, None] / 2, np.array(matrices)
        steps[free] = np.cos(half) * np.eye(size) + np.sin(half) * generators
        partial = np.array(list(itertools.accumulate(steps, lambda a, b: b @ a, initial=before)))
        return np.exp(1j * angles[-1]) * after @ partial[-1], partial[free]

    def residuals(angles: np.ndarray) -> np.ndarray:
        return (problem.linear(evaluate(*angles)[0]) - problem.constant).ravel().view(float)

    def jacobian(angles: np.ndarray) -> np.ndarray:
        W, partial = evaluate(*angles)
        tangents = [*(W @ partial.conj().transpose(0, 2, 1) @ generators @ partial / 2), 1j * W]
        return problem.linear(np.array(tangents)).reshape(len(angles), -1).view(float).T

    for seed in range(5000):
        start = np.random.default_rng(seed).uniform(-np.pi, np.pi, len(free) + 1)
        fit = scipy.optimize.least_squares(
            residuals, start, jacobian, ftol=1e-3, xtol=1e-15, gtol=None, max_nfev=150
        )
        if np.abs(fit.fun).max() < TOLERANCE:
            *angles, phase = fit.x.tolist()
            for i, angle in zip(free, angles, strict=True):
                gates[i] = gates[i]._replace(angle=angle)
            phase_gates = global_phase(phase, 0) if problem.constant.any() else []
            return [*problem.before, *gates, *problem.after, *phase_gates], seed + 1
    raise ArithmeticError(f"No start fits the layout {problem.layout}.")


def main() -> None:
    lines = []
    for kind, N, problem in problems():
        gates, starts = solve(problem)
        count = sum(gate.name == "CNOT" for gate in gates)
        print(f"{kind}, N = {N}: {count} CNOTs, after {starts} starts", flush=True)
        lines.append(json.dumps({"kind": kind, "N": N, "levels": problem.levels, "gates": gates}))
    PATH.write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
