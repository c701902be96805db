"""The operations that the generated test draws, each with its plain matrix."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pennylane as qp
import scipy.linalg

import qkt_pl as qk
from tests.dicke_reference import dicke_states
from tests.fock_reference import beamsplitter, totals
from tests.reference import K, grid, hermite_states
from tests.spin_reference import J


class Case(NamedTuple):
    """``build`` takes the parameter. ``specified`` gives the matrix, or its top left corner.

    A batch of parameters stands on their last axis.
    What the docs leave unspecified must still be the same under every wrapper and on every device,
    so it is taken from the bare operation.
    """

    build: Callable
    specified: Callable
    points: tuple = (0.0, 1.0, 2.0, -3.0, 4.0, 0.37, -1.6, 5.3)
    is_evolution: bool = False
    fixed: int = 0  # how many entries of the parameter a power leaves as they are

    def power(self, point, z):
        if self.is_evolution:
            return self.matrix(
                point * np.where(np.arange(point.size) < self.fixed, 1, z).reshape(point.shape)
            )
        return np.linalg.matrix_power(self.matrix(point), z)

    def matrix(self, point):
        corner = self.specified(point)
        op = self.build(point)
        if corner.shape == (2 ** len(op.wires),) * 2:
            return corner
        matrix = np.array(qp.matrix(op), dtype=complex)
        matrix[: corner.shape[0], : corner.shape[1]] = corner
        return matrix


def direct(N, q):
    return Case(lambda a: qk.FractionalQKT(a, range(q), N), lambda a: K(N, a, q), is_evolution=True)


def nearest_isometry(g, levels):
    left, _, right = np.linalg.svd(hermite_states(g, levels), full_matrices=False)
    return left @ right


def sheared(times):
    """QKT at N = 1 on two modes of two wires. The wires of the modes are (1, 0) and (2, 3)."""
    x = grid(2)
    fourier = np.kron(*[np.exp(1j * np.outer(x, x)) / 2] * 2)
    outer, inner = (np.diag(np.exp(1j * t * np.kron(x, x))) for t in times)
    encode = [qp.SWAP([0, 1]), qp.X(3), qp.CNOT([1, 3]), qk.QHT([0, 1], 2), qk.QHT([2, 3], 2)]
    V = qp.matrix(qp.tape.QuantumScript(encode), wire_order=range(4))
    shears = outer @ fourier.conj() @ inner @ fourier @ outer
    return np.exp(-2j * np.arctan(times[0])) * V.conj().T @ shears @ V


def shear_case(phases):
    return Case(
        lambda t: qk.QKT(t[0], t[1], [0], [1, 2, 3], phases=phases),
        sheared,
        ([0.0, 0.0], [1.0, 0.0], [0.2, -0.5]),
    )


def layer_case(phases):
    return Case(
        lambda t: qk.PhaseLayer(t, [0, 1], [2], phases=phases),
        lambda t: np.diag(np.exp(1j * t * np.kron(grid(2), grid(1)))),
        is_evolution=True,
    )


def filter_case(N, q):
    def matrix(p):
        return (
            K(N, -p[0], q) @ np.diag(np.exp(1j * np.pad(p[1:], (0, 2**q - N - 1)))) @ K(N, p[0], q)
        )

    points = ([0.0] * 5, [1.0, 0, np.pi, 0, -np.pi], [0.6, 0.3, -1.0, 2.0, 4.5])
    return Case(
        lambda p: qk.KravchukFilter(p[0], p[1:].T, range(q), N),
        matrix,
        tuple(point[: N + 2] for point in points),
        is_evolution=True,
        fixed=1,
    )


def spin_case(kind, j, axis, power):
    return Case(
        lambda angle: kind(angle, range(int(2 * j).bit_length()), j, axis),
        lambda angle: scipy.linalg.expm(-1j * angle * np.linalg.matrix_power(J(j, axis), power)),
        (0.0, np.pi / 2, np.pi, -2 * np.pi, 0.37, -1.6, 7.1),
        is_evolution=True,
    )


def coherent_case(j):
    def column(angles):
        turn = np.sin(angles[1]) * J(j, "x") - np.cos(angles[1]) * J(j, "y")
        return scipy.linalg.expm(1j * angles[0] * turn)[:, :1]

    return Case(
        lambda angles: qk.SpinCoherentState(*angles, range(int(2 * j).bit_length()), j),
        column,
        ([0.0, 0.0], [np.pi, 1.0], [0.8, -2.1]),
    )


def moments_case(N):
    def matrix(p):
        turn = scipy.linalg.expm(-2j * np.arcsin(np.sqrt(p)) * J(N / 2, "y"))
        return turn * (-1) ** np.arange(N + 1)

    return Case(lambda p: qk.KravchukMoments(p, range(N.bit_length()), N), matrix, (0.5, 0.3, 0.9))


def beamsplitter_case(N, q):
    def build(angles):  # phi comes first, as a power leaves it alone
        return qk.FockBeamsplitter(angles[1], angles[0], range(q), range(q, 2 * q), N)

    def matrix(angles):
        return np.where(totals(q) <= N, beamsplitter(*angles[::-1], q), qp.matrix(build(angles)))

    points = ([0.0, 0.0], [np.pi / 2, np.pi / 4], [-2.1, 0.8], [0.4, 5.3])
    return Case(build, matrix, points, is_evolution=True, fixed=1)


def dicke_case(N, cap):
    return constant(lambda: qk.DickeEncoding(range(N), cap), dicke_states(N, cap))


def constant(op, specified):
    return Case(lambda _: op(), lambda _: specified, (0.0,))


NOTHING = np.zeros((0, 0))

CASES = {
    **{f"direct {N} on {q}": direct(N, q) for N, q in [(1, 1), (1, 2), (2, 2), (3, 2)]},
    **{f"direct {N} on 3": direct(N, 3) for N in (4, 5, 6, 7)},
    # On a grid this coarse it is far from K. At odd orders it switches circuits, so none is drawn.
    "oscillator": Case(
        lambda a: qk.FractionalQKT(a, [0], method="oscillator", work_wires=[1, 2, 3], eps=0.9),
        lambda _: NOTHING,
        (0.0, 0.37, -1.63, 5.31),
        is_evolution=True,
    ),
    **{f"QKT, {phases}": shear_case(phases) for phases in ("diagonal", "rotations")},
    **{f"PhaseLayer, {phases}": layer_case(phases) for phases in ("diagonal", "rotations")},
    **{f"filter {N}": filter_case(N, N.bit_length()) for N in (1, 2, 3)},
    "separable": Case(
        lambda p: qk.SeparableQKT(p.T, range(3), [1, 2]),
        lambda p: np.kron(K(1, p[0]), K(3, p[1])),
        ([0.0, 0.0], [1.0, 2.0], [0.3, -1.4]),
        is_evolution=True,
    ),
    **{
        f"{kind.__name__} {j} {axis}": spin_case(kind, j, axis, power)
        for kind, power in [(qk.SpinRotation, 1), (qk.SpinTwist, 2)]
        for j, axis in [(0.5, "y"), (1, (1, -2, 3)), (1.5, "z"), (2, "x"), (2.5, "y")]
    },
    **{f"coherent {j}": coherent_case(j) for j in (0.5, 1, 2.5)},
    **{f"moments {N}": moments_case(N) for N in (1, 3, 4)},
    "separable, padded": Case(
        lambda p: qk.SeparableQKT(p.T, range(3), sizes=(3, 2)),
        lambda p: np.kron(K(2, p[0], 2), K(1, p[1])),
        ([0.0, 0.0], [1.0, 2.0], [0.3, -1.4]),
        is_evolution=True,
    ),
    **{f"beam splitter {N} on {q}": beamsplitter_case(N, q) for N, q in [(1, 1), (1, 2), (3, 2)]},
    "beam splitter, oscillator": Case(
        lambda angles: qk.FockBeamsplitter(
            angles[1], angles[0], [0], [1], method="oscillator", work_wires=[2, 3], eps=0.9
        ),
        lambda _: NOTHING,
        ([0.0, 0.0], [-2.1, 0.37], [0.4, 4.31]),
        is_evolution=True,
        fixed=1,
    ),
    **{f"Dicke {N} up to {cap}": dicke_case(N, cap) for N, cap in [(2, 2), (3, 3), (4, 2)]},
    "QHT": constant(lambda: qk.QHT(range(3), 3), nearest_isometry(3, 3)),
    "CenteredQFT": constant(
        lambda: qk.CenteredQFT(range(2)), np.exp(1j * np.outer(grid(2), grid(2))) / 2
    ),
    "Subtractor": constant(lambda: qk.Subtractor([0, 1], [2, 3], 2), np.eye(16, 1, -2)),
}


def built_in(case):
    """Return the case with ``RX`` in the place of the operation."""
    is_vector = np.ndim(case.points[0]) > 0
    return case._replace(build=lambda a: qp.RX(qp.math.sum(a, axis=0) if is_vector else a, 0))
