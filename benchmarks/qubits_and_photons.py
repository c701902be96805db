"""The CNOTs of ``DickeEncoding`` and ``FockBeamsplitter``, and the time of their large cases."""

import time
from collections.abc import Callable, Iterator

import pennylane as qp
import pennylane.estimator as qre
from pennylane.operation import Operator

from qkt_pl import DickeEncoding, FockBeamsplitter

from ._report import machine, table
from .hardware import generic_cnots

DICKE_SIZES = [(7, 7), (15, 15), (31, 31), (63, 63), (100, 7), (1000, 31)]
MODE_WIRES = [1, 2, 3, 4, 6, 8, 12, 16]
EPS = 1e-3


def gates(op: Operator) -> list[Operator]:
    tape = qp.tape.QuantumScript([op])
    [tape], _ = qp.transforms.decompose(tape, gate_set={"CNOT", "RX", "RY", "RZ", "GlobalPhase"})
    return tape.operations


def counted_cnots(op: Operator) -> int:
    """Count without building. An AND and its uncomputation are 3 CNOTs each, a Toffoli 6."""
    counts = qre.estimate(op).gate_counts
    return counts["CNOT"] + 6 * counts.get("Toffoli", 0)


def dicke_rows() -> Iterator[list[object]]:
    for N, cap in DICKE_SIZES:
        built = sum(gate.name == "CNOT" for gate in gates(DickeEncoding(range(N), cap)))
        # Their unitary has N - 1 blocks of 4 CNOTs and C(N - 1, 2) of 5, if there is no cap.
        published = 4 * (N - 1) + 5 * (N - 1) * (N - 2) // 2
        yield [N, cap, built, published if cap == N else ""]


def beamsplitter(q: int, method: str, theta: float = 0.3) -> FockBeamsplitter:
    work = FockBeamsplitter.num_work_wires(2**q - 1, EPS, method)
    work += 5000 * (method == "polylog")  # scratch, so that it computes and uses no table
    options = {"method": method, "work_wires": range(2 * q, 2 * q + work), "eps": EPS}
    return FockBeamsplitter(theta, 0.4, range(q), range(q, 2 * q), **options)


def beamsplitter_rows() -> Iterator[list[object]]:
    for q in MODE_WIRES:
        counts = [counted_cnots(beamsplitter(q, m)) for m in ("direct", "oscillator", "polylog")]
        generic = f"{generic_cnots(2 * q):,}" if q <= 3 else ""
        yield [q, f"{2**q - 1:,}", *(f"{count:,}" for count in counts), generic]


def seconds(call: Callable[[], object]) -> str:
    start = time.process_time()
    call()
    return f"{time.process_time() - start:.2g}"


def time_rows() -> Iterator[list[object]]:
    @qp.qnode(qp.device("default.qubit"))
    def encode() -> float:
        DickeEncoding(range(1000), 31)
        return qp.expval(qp.Z(0))

    @qp.qnode(qp.device("default.qubit", wires=16))
    def split(theta: float) -> float:
        qp.X(0)
        beamsplitter(8, "direct", theta)
        return qp.expval(qp.Z(0))

    def gradient() -> float:
        return qp.grad(split)(qp.numpy.array(0.1))

    yield ["1000 qubits up to weight 31: draw", seconds(qp.draw(encode))]
    yield ["count", seconds(qre.estimate(encode))]
    yield ["build every gate", seconds(lambda: gates(DickeEncoding(range(1000), 31)))]
    yield ["8 wires a mode: first gradient", seconds(gradient)]
    yield ["later gradients", seconds(gradient)]


def main() -> None:
    machine("qiskit")
    table("Time", ["Job", "CPU seconds"], time_rows())
    header = ["Qubits", "`max_weight`", "CNOTs", "Bärtschi and Eidenbenz"]
    table("DickeEncoding", header, dicke_rows())
    header = ["Wires of a mode", "N", "direct", "oscillator", "polylog", "Generic unitary"]
    table(f"CNOTs of FockBeamsplitter at eps = {EPS}", header, beamsplitter_rows())


if __name__ == "__main__":
    main()
