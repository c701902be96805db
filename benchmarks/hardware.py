"""CNOT counts and depths beside generic synthesis, and fidelities on a noisy fake device."""

import functools
from collections.abc import Iterator

import numpy as np
import pennylane as qp
import qiskit
import scipy.linalg
import scipy.stats
from pennylane.operation import Operator
from qiskit.quantum_info import DensityMatrix, Statevector, state_fidelity
from qiskit.synthesis import qs_decomposition
from qiskit.transpiler import CouplingMap
from qiskit_aer import AerSimulator
from qiskit_ibm_runtime.fake_provider import FakeFez, FakeManilaV2

from qkt_pl import QHT, QKT, FractionalQKT, SpinRotation, estimate_resources, shear_times
from qkt_pl.blocks.real_unitary import RealUnitary

from ._report import machine, table
from .workloads import generator

GATE_SET = {"CNOT", "RX", "RY", "RZ", "GlobalPhase"}
ORDER = 0.37


def matrix(N: int, order: float) -> np.ndarray:
    padding = 2 ** N.bit_length() - N - 1
    return scipy.linalg.expm(1j * order * np.pad(generator(N + 1).toarray(), (0, padding)))


def transform(N: int, order: float = ORDER) -> Operator:
    return FractionalQKT(order, range(N.bit_length()), N)


def rotation(N: int, order: float = ORDER) -> Operator:
    return SpinRotation(-order * np.pi / 2, range(N.bit_length()), N / 2)


def generic(N: int) -> Operator:
    return qp.QubitUnitary(matrix(N, ORDER), range(N.bit_length()))


def decompose(*ops: Operator, keep_matrices: bool = False) -> list[Operator]:
    gate_set = GATE_SET | {"QubitUnitary"} if keep_matrices else GATE_SET
    [tape], _ = qp.transforms.decompose(qp.tape.QuantumScript(ops), gate_set=gate_set)
    return tape.operations


def cnots(op: Operator) -> int:
    """Count without synthesis. ``benchmarks.synthesis`` holds these counts against the gates."""
    return sum(
        part.hyperparameters["recipe"].counts()["CNOT"]
        if isinstance(part, RealUnitary)
        else part.name == "CNOT"
        for part in decompose(op, keep_matrices=True)
    )


@functools.cache
def generic_cnots(num_wires: int) -> int:
    """Return the CNOTs of Qiskit's synthesis of a random unitary."""
    unitary = scipy.stats.unitary_group.rvs(2**num_wires, random_state=0)
    return qs_decomposition(unitary).count_ops().get("cx", 0)


def to_qiskit(gates: list[Operator], num_wires: int) -> qiskit.QuantumCircuit:
    """Convert decomposed gates. Qiskit numbers its qubits from the lowest bit."""
    circuit = qiskit.QuantumCircuit(num_wires)
    for gate in gates:
        qubits = [num_wires - 1 - wire for wire in gate.wires]
        if gate.name == "QubitUnitary":
            circuit.unitary(gate.matrix(), qubits[::-1])
        elif gate.name != "GlobalPhase":
            name = "cx" if gate.name == "CNOT" else gate.name.lower()
            getattr(circuit, name)(*map(float, gate.data), *qubits)
    return circuit


def as_sent(op: Operator) -> qiskit.QuantumCircuit:
    """Return what a plain QNode hands to Qiskit's remote device."""
    device = qp.device("qiskit.remote", wires=5, backend=FakeManilaV2())
    tape = qp.tape.QuantumScript([op], [qp.expval(qp.Z(0))], shots=1)
    [tape], _ = device.preprocess_transforms()([tape])
    return to_qiskit(decompose(*tape.operations, keep_matrices=True), len(op.wires))


def transpile(circuit: qiskit.QuantumCircuit, **target: object) -> qiskit.QuantumCircuit:
    return qiskit.transpile(circuit, optimization_level=3, seed_transpiler=1, **target)


def cost(circuit: qiskit.QuantumCircuit, line: bool = False) -> str:
    """Return CNOTs / CNOT depth. Qiskit touches a circuit only to route it or to synthesise."""
    if line or "unitary" in circuit.count_ops():
        coupling = CouplingMap.from_line(circuit.num_qubits) if line else None
        circuit = transpile(circuit, basis_gates=["cx", "rz", "sx", "x"], coupling_map=coupling)
    depth = circuit.depth(lambda instruction: instruction.name == "cx")
    return f"{circuit.count_ops().get('cx', 0)} / {depth}"


def product_inputs(q: int) -> Iterator[qiskit.QuantumCircuit]:
    for angles in np.random.default_rng(0).uniform(0, np.pi, (8, q, 2)):
        prepare = qiskit.QuantumCircuit(q)
        for qubit, (theta, phi) in enumerate(angles):
            prepare.u(theta, 2 * phi, 0, qubit)
        yield prepare


def fidelity(circuit: qiskit.QuantumCircuit, expected: np.ndarray) -> str:
    """Return the mean state fidelity over seeded product inputs, under the device's gate noise."""
    backend, q = FakeManilaV2(), circuit.num_qubits
    simulator = AerSimulator.from_backend(backend, method="density_matrix")
    values = []
    for prepare in product_inputs(q):
        routed = transpile(prepare.compose(circuit), backend=backend)
        routed.save_density_matrix(routed.layout.final_index_layout())
        state = DensityMatrix(simulator.run(routed).result().data()["density_matrix"])
        values.append(state_fidelity(state, Statevector(expected @ Statevector(prepare).data)))
    return f"{np.mean(values):.3f}"


def width_row(q: int) -> list[object]:
    """Return the counts on a full register, and the highest at the other odd and even N."""
    groups = [2**q - 1], range(2 ** (q - 1) + 1, 2**q - 1, 2), range(2 ** (q - 1), 2**q, 2)
    cells = [
        " / ".join(
            str(max((cnots(build(N, order)) for N in sizes), default="-")) for sizes in groups
        )
        for build, order in [(transform, ORDER), (transform, 1), (rotation, ORDER), (rotation, 1)]
    ]
    pennylane = sum(gate.name == "CNOT" for gate in decompose(generic(2**q - 2)))
    return [q, *cells, generic_cnots(q), pennylane]


def control_row(N: int) -> list[object]:
    op, counts = qp.ctrl(transform(N), "control"), []
    for choose_system in (qp.decomposition.enable_graph, qp.decomposition.disable_graph):
        choose_system()
        counts.append(sum(gate.name == "CNOT" for gate in decompose(op)))
    return [N, cnots(transform(N)), *reversed(counts)]


def depth_row(N: int) -> list[object]:
    circuits = as_sent(transform(N)), as_sent(generic(N))
    return [N, *(cost(circuit, line) for line in (False, True) for circuit in circuits)]


def fidelity_row(N: int) -> list[object]:
    by_pennylane = to_qiskit(decompose(generic(N)), N.bit_length())
    ours = fidelity(as_sent(transform(N)), matrix(N, ORDER))
    spin = fidelity(as_sent(rotation(N)), rotation(N).matrix())
    others = (fidelity(c, matrix(N, ORDER)) for c in (as_sent(generic(N)), by_pennylane))
    return [N, f"{N}/2" if N % 2 else N // 2, ours, spin, *others]


def qkt_row(N: int, num_wires: int) -> list[object]:
    """Run the paper's circuit at order 1 on a heavy-hex model, and compare the signal's state."""
    q, backend, expected = N.bit_length(), FakeFez(), matrix(N, 1)
    op = QKT(*shear_times(1), range(q), range(q, num_wires))
    work_states = 2 ** (num_wires - q)
    ideal = np.kron(expected, np.eye(work_states, 1))
    error = np.linalg.norm(qp.matrix(op, range(num_wires))[:, ::work_states] - ideal, 2)

    circuit = to_qiskit(decompose(op), num_wires)
    routed = transpile(circuit, backend=backend)
    signal = routed.layout.initial_index_layout(filter_ancillas=True)[-q:]
    simulator, results = AerSimulator.from_backend(backend, method="density_matrix"), []
    for prepare in product_inputs(q):
        whole = qiskit.QuantumCircuit(backend.num_qubits)
        whole.compose(transpile(prepare, basis_gates=["rz", "sx"]), signal, inplace=True)
        whole.compose(routed, inplace=True)
        whole.save_density_matrix(routed.layout.final_index_layout())
        state = np.asarray(simulator.run(whole).result().data()["density_matrix"])
        # The signal's state beside each outcome of the work wires.
        parts = np.einsum("kwlw->wkl", state.reshape(2**q, work_states, 2**q, work_states))
        target = expected @ Statevector(prepare).data
        overlaps, kept = (target.conj() @ parts @ target).real, parts[0].trace().real
        results.append([overlaps.sum(), overlaps[0] / kept, kept])
    gates = cnots(op), routed.count_ops()["cz"]
    means = (f"{mean:.2f}" for mean in np.mean(results, axis=0))
    return [N, num_wires, f"{error:.2f}", *gates, *means, f"{1 / (N + 1):.2f}"]


def oscillator_row(N: int) -> list[object]:
    estimate = estimate_resources(N, method="oscillator")
    hermite = QHT(range(estimate.num_wires // 2), N + 1)
    dense = decompose(qp.QubitUnitary(hermite.matrix(), hermite.wires))
    counts = cnots(hermite), sum(gate.name == "CNOT" for gate in dense)
    return [N, estimate.num_wires, estimate.cnots, *counts]


def main() -> None:
    machine("qiskit", "qiskit-aer")
    header = ["wires", "any order", "odd order", "any rotation", "by pi/2", "Qiskit", "PennyLane"]
    title = "CNOTs at N = 2^q - 1 / the most at another odd N / the most at an even N"
    table(title, header, map(width_row, range(2, 8)))
    header = ["N", "no control", "one control", "one control, graph system"]
    table("CNOTs under a control", header, map(control_row, [3, 6, 7, 12, 15, 31]))
    header = ["N", "ours", "Qiskit", "ours on a line", "Qiskit on a line"]
    table("CNOTs / CNOT depth", header, map(depth_row, [4, 6, 7, 12, 15, 24, 31]))
    header = ["N", "spin", "FractionalQKT", "SpinRotation", "Qiskit", "PennyLane"]
    table("Output fidelity on FakeManilaV2", header, map(fidelity_row, [2, 3, 4, 5, 6, 7, 15]))
    header = ["N", "wires", "grid's error", "CNOTs", "routed", "all shots", "post-selected"]
    header += ["share kept", "uniform guess"]
    table("QKT on FakeFez", header, [qkt_row(1, 4), qkt_row(3, 6)])
    header = ["N", "wires", "whole circuit", "one QHT", "one QHT as QubitUnitary"]
    title = "CNOTs of the oscillator method at eps = 1e-6"
    table(title, header, map(oscillator_row, [3, 7, 15, 31]))


if __name__ == "__main__":
    main()
