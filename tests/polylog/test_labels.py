"""Wires labelled by tuples, down to PennyLane's own gates. Several of those fail to decompose."""

import pennylane as qp
import pytest

from qkt_pl import QHT, FockBeamsplitter, FractionalQKT, num_work_wires
from qkt_pl.operators.wrappers import holds_own


def transform(method, spare):
    work = range(2, 2 + num_work_wires(2, 0.9, method) + spare)
    return FractionalQKT(1.3, [0, 1], 2, method=method, work_wires=work, eps=0.9)


def beamsplitter(method):
    work = range(4, 4 + FockBeamsplitter.num_work_wires(2, 0.9, method))
    return FockBeamsplitter(2.1, 0.4, [0, 1], [2, 3], 2, method=method, work_wires=work, eps=0.9)


def compare_steps(op, labelled, labels, seen):
    """Decompose both, and go down into one step of each kind and size."""
    for step, other in zip(op.decomposition(), labelled.decomposition(), strict=True):
        assert (other.name, list(other.wires)) == (step.name, [labels[w] for w in step.wires])
        size = qp.resource_rep(type(step), **step.resource_params)
        if holds_own(step) and size not in seen:
            seen.add(size)
            compare_steps(step, other, labels, seen)


@pytest.mark.parametrize(
    "build",
    [
        lambda: transform("polylog", 0),
        lambda: transform("polylog", 100),
        lambda: transform("fault-tolerant", 0),
        lambda: QHT(range(5), 8, method="polylog", work_wires=range(5, 99), eps=0.3),
        lambda: beamsplitter("direct"),
        lambda: beamsplitter("oscillator"),
        lambda: beamsplitter("polylog"),
        lambda: beamsplitter("fault-tolerant"),
    ],
)
def test_tuples_as_labels_give_the_same_gates(build):
    op, seen = build(), set()
    labels = {wire: divmod(wire, 3) for wire in op.wires}
    compare_steps(op, op.map_wires(labels), labels, seen)
    assert len(seen) > 2
