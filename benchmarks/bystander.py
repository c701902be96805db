"""What the import costs a circuit that does not use the package."""

import contextlib
import operator
import statistics
import timeit
from collections.abc import Callable, Iterator

import pennylane as qp
from pennylane.devices.qubit import apply_operation

from qkt_pl.observables import patches  # noqa: F401
from qkt_pl.operators.patches.default_qubit import Kernel
from qkt_pl.operators.workarounds.patching import INSTALLED

from ._report import machine, table

ROUNDS = 300
PATCHES = list(INSTALLED)


@contextlib.contextmanager
def without_patches() -> Iterator[None]:
    saved = []
    for patch in PATCHES:
        if isinstance(patch, Kernel):
            apply_operation.register(patch.kind, apply_operation.dispatch(qp.operation.Operator))
        elif not isinstance(patch.owner, dict):
            saved.append((patch.owner, patch.name, vars(patch.owner)[patch.name]))
    for owner, name, patched in saved:
        if patched.before_qkt_pl is None:
            delattr(owner, name)
        else:
            setattr(owner, name, patched.before_qkt_pl)
    yield
    for patch in PATCHES:
        patch.install()


@qp.qnode(qp.device("default.qubit"), diff_method=None)
def circuit() -> object:
    """Twenty gates, each of which passes through one of our kernels."""
    for wire in range(4):
        pair = [wire, (wire + 1) % 4]
        qp.CZ(pair)
        qp.CRX(0.3, pair)
        qp.ctrl(qp.S(pair[0]), pair[1])
        qp.adjoint(qp.SX(wire))
        qp.pow(qp.SX(wire), 3)
    return qp.expval(qp.Z(0))


@qp.qnode(qp.device("default.qubit", wires=4))
def rotations(angles: object) -> object:
    for wire in range(3):
        qp.RY(angles[wire], wire)
        qp.CNOT([wire, (wire + 1) % 3])
    return qp.expval(qp.Z(0))


ANGLES = qp.numpy.array([0.1, 0.2, 0.3])
PROGRAMS = {
    "Twenty wrapped gates": circuit,
    "`metric_tensor` of three rotations": lambda: qp.metric_tensor(rotations)(ANGLES),
    "`quantum_fisher` of the same": lambda: qp.gradients.quantum_fisher(rotations)(ANGLES),
}


def seconds(program: Callable[[], object]) -> float:
    program()  # refills the dispatch cache
    return min(timeit.repeat(program, number=1, repeat=3))


def row(name: str) -> list[str]:
    patched, plain = [], []
    for _ in range(ROUNDS):
        with without_patches():
            plain.append(seconds(PROGRAMS[name]))
        patched.append(seconds(PROGRAMS[name]))
    ratio = statistics.median(map(operator.truediv, patched, plain))  # neighbours share the noise
    medians = (f"{1e3 * statistics.median(times):.2f} ms" for times in (plain, patched))
    return [name, *medians, f"{ratio - 1:.1%}"]


if __name__ == "__main__":
    machine()
    header = ["program", "without the patches", "with them", "added"]
    table("On default.qubit", header, map(row, PROGRAMS))
