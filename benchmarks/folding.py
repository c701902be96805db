"""Up to which width lightning is quicker with the change of basis as one matrix than folded."""

from unittest import mock

import pennylane as qp

from qkt_pl import FractionalQKT
from qkt_pl.blocks import levels

from ._report import machine, rounded, table
from .everyday import race
from .workloads import Call


def gradient(q: int, num_wires: int, max_wires: int) -> Call:
    @qp.qnode(qp.device("lightning.qubit", wires=num_wires))
    def circuit(order: float) -> float:
        for _ in range(10):
            FractionalQKT(order, range(q))
        return qp.expval(qp.Z(0))

    def call(order: float) -> float:
        with mock.patch.object(levels, "MAX_UNFOLDED_WIRES", max_wires):
            return qp.grad(circuit)(qp.numpy.array(order))

    return call


def row(q: int) -> list[object]:
    times = (race(gradient(q, q + further, q), gradient(q, q + further, 0)) for further in (0, 4))
    return [q, *(rounded(whole / folded, 2) for whole, folded in times)]


if __name__ == "__main__":
    machine()
    header = ["wires", "alone", "beside 4 further wires"]
    table("The gradient of ten transforms: one matrix / folded", header, map(row, range(5, 9)))
