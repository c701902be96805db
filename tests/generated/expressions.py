"""A seeded polynomial in spin observables, built from operators and from plain matrices."""

import functools
import operator
from collections.abc import Callable
from typing import NamedTuple

import jax
import numpy as np
import pennylane as qp
import torch

import qkt_pl as qk
from tests.reference import random_state
from tests.spin_reference import J

AXES = ["x", "y", "z", "z", (1, -2, 2), (0, 0, -1), (3, 4, 0)]
SCALARS = [-0.7, 2, 1.0, 0.4, 0.5j]

# How a program of each framework may hold a constant coefficient.
CONSTANTS = {
    "autograd": [np.array, lambda c: qp.numpy.array(c, requires_grad=False)],
    "torch": [np.array, lambda c: torch.tensor(np.array(c))],
    "jax": [jax.numpy.array],
}


def picker(random):
    return lambda options: options[random.integers(len(options))]


class System(NamedTuple):
    """One spin or two, each on its own wires, and after them one plain qubit."""

    spins: tuple
    constant: Callable = lambda c: c
    identity_has_wires: bool = True

    @property
    def widths(self):
        return [*(int(2 * j).bit_length() for j in self.spins), 1]

    @property
    def wires(self):
        return [3, "a", 0, 5, "b", 1, 2][: sum(self.widths)]

    def register(self, index):
        return self.wires[sum(self.widths[:index]) :][: self.widths[index]]

    def embedded(self, index, matrix):
        padded = np.pad(matrix, (0, 2 ** self.widths[index] - len(matrix)))
        factors = [padded if k == index else np.eye(2**w) for k, w in enumerate(self.widths)]
        return functools.reduce(np.kron, factors)

    def state(self):
        """An entangled state with no amplitude in the padding."""
        sizes = [*(int(2 * j + 1) for j in self.spins), 2]
        padding = [(0, 2**w - size) for w, size in zip(self.widths, sizes, strict=True)]
        return np.pad(random_state(np.prod(sizes)).reshape(sizes), padding).ravel()


def tree(random, system, depth, trainable):
    """Return an expression as nested tuples. Its first factor is always a spin's."""
    pick = picker(random)

    def grow(depth, spin_only):
        kinds = ["sum", "sum", "scale", "scale", "prod", "prod", "pow", "adjoint", "dot", "spin"]
        kind = pick(kinds if depth else ["spin"] * 4 + ["pauli", "one"] * (not spin_only))
        if kind == "spin":
            return kind, int(random.integers(len(system.spins))), pick(AXES), pick([1, 1, 1, 2])
        if kind in ("pauli", "one"):
            return kind, pick("XYZS")
        first = grow(depth - 1, spin_only)
        if kind in ("sum", "prod", "dot"):
            return kind, first, grow(int(random.integers(depth)), False), pick([False, True])
        if kind == "scale":
            return kind, first, pick(SCALARS + ["c"] * 5 * trainable)
        return kind, first, pick([2, 2, 3]), pick([False, True])

    return grow(depth, True)


def as_operator(node, system, c, paulis=False):
    """Build an expression. With ``paulis``, PennyLane's observables stand in for the spins'."""
    kind, *details = node
    if kind == "spin":
        index, axis, power = details
        if paulis:
            return {"x": qp.X, "y": qp.Y}.get(axis, qp.Z)(system.register(index)[0])
        return qk.spin_observable(system.register(index), system.spins[index], axis, power)
    if kind == "one":
        return qp.I(system.wires[-1:] * system.identity_has_wires)
    if kind == "pauli":
        return getattr(qp, details[0])(system.wires[-1])
    first, *rest = (as_operator(d, system, c, paulis) if type(d) is tuple else d for d in details)
    if kind == "scale":
        return qp.s_prod(c if rest[0] == "c" else system.constant(rest[0]), first)
    second, lazy = rest
    if kind == "dot":
        return (qp.Hamiltonian if lazy else qp.dot)(system.constant([0.5, -1.5]), [first, second])
    if kind == "adjoint":
        return qp.adjoint(first)
    eager = {"sum": operator.add, "prod": operator.matmul, "pow": operator.pow}[kind]
    if lazy or isinstance(first, qp.Hamiltonian):  # which has no product on shared wires
        return getattr(qp, kind)(first, second)
    return eager(first, second)


def as_matrix(node, system, c):
    kind, *details = node
    if kind == "spin":
        index, axis, power = details
        return system.embedded(index, np.linalg.matrix_power(J(system.spins[index], axis), power))
    if kind in ("pauli", "one"):
        matrix = np.eye(2) if kind == "one" else getattr(qp, details[0]).compute_matrix()
        return system.embedded(len(system.spins), matrix)
    first, second, *_ = (as_matrix(d, system, c) if type(d) is tuple else d for d in details)
    if kind == "scale":
        return (c if second == "c" else second) * first
    return {
        "sum": lambda: first + second,
        "dot": lambda: 0.5 * first - 1.5 * second,
        "prod": lambda: first @ second,
        "pow": lambda: np.linalg.matrix_power(first, second),
        "adjoint": lambda: first.conj().T,
    }[kind]()


def bound(node, system):
    """Return a bound on the norms of all terms together, which sets the noise of shots."""
    kind, *details = node
    if kind == "spin":
        return max(1, system.spins[details[0]] ** details[2])
    if kind in ("pauli", "one"):
        return 1
    first, second, *_ = (bound(d, system) if type(d) is tuple else d for d in details)
    if kind == "scale":
        return first * (1 if second == "c" else abs(second))
    if kind in ("sum", "dot"):
        return first + second * (1.5 if kind == "dot" else 1)
    return first * second if kind == "prod" else first ** (second if kind == "pow" else 1)
