"""Pickle operations and estimates of the installed release: ``python record.py <format version>``.

Each operation is stored whole and at every depth of its decomposition, beside the state that the
release made of a seeded input. Run this once for each release that changes what is stored, with
the operations that are new or changed.
"""

import lzma
import pickle
import sys
from pathlib import Path

import numpy as np
import pennylane as qp

import qkt_pl as qk

Jx, Jy, Jz = (qk.spin_observable([0, 1], 1.5, axis) for axis in "xyz")
OPERATIONS = [
    *(qk.FractionalQKT(0.37, range(N.bit_length()), N) for N in (2, 5, 7, 8)),
    qk.FractionalQKT(1.6, [0, 1], 2, method="oscillator", work_wires=range(2, 8), eps=0.01),
    qk.QKT(0.2, 0.5, [0], range(1, 6)),
    qk.SeparableQKT([0.3, 1.0], range(3), [1, 2]),
    qk.KravchukFilter(0.6, np.array([0.3, -1.0, 2.0, 4.5, 0.0]), range(3), 4),
    qk.KravchukMoments(0.3, range(3), 5),
    qk.SpinCoherentState(0.7, -0.4, range(3), 2),
    qk.SpinRotation(0.7, range(3), 2, (1, 2, 3)),
    qk.SpinTwist(0.3, range(3), 2.5, "y"),
    qp.evolve(Jz**2 + Jy + 2 * qk.spin_observable([2], 0.5, "x") + Jx, -1.3),
    qk.DickeEncoding(range(5)),
    qk.FockBeamsplitter(0.37, -1.1, [0, 1], [2, 3]),
    qk.FockBeamsplitter(2.1, 0.6, [0], [1], method="oscillator", work_wires=range(2, 6), eps=0.03),
]
LEAKAGE = qk.leakage([0, 1], [2], N=2)
BATCH_OF_PHASES = qk.FractionalQKT(np.array([0.3, 0.9]), [0]).decomposition()[2].decomposition()
# No simulator holds these.
UNSIMULATED = [
    qk.FractionalQKT(1.6, [0, 1], 2, method="fault-tolerant", work_wires=range(2, 130), eps=0.9),
]


def specified(op):
    """Return the inputs for which the docs fix the result, and the outputs that they fix."""
    states, options = np.arange(2 ** len(op.wires)), op.hyperparameters
    if op.name in ("QHT", "SpinCoherentState"):
        return states[: options.get("levels", 1)], states
    if op.name == "DickeEncoding":
        return states[: options["max_weight"] + 1], states
    if op.name == "FockBeamsplitter":
        numbers, work = np.divmod(states, 2 ** len(options["work_wires"]))
        totals = sum(np.divmod(numbers, 2 ** len(options["other_wires"])))
        return (states[(totals <= options["N"]) & (work == 0)],) * 2
    if "j" in options or op.name == "KravchukMoments":
        N = options["N"] if "N" in options else int(2 * options["j"])
        return states[: N + 1], states
    if work := len(options.get("work_wires", ())):
        return (states[:: 2**work][: options["N"] + 1],) * 2
    return states, states


def record(op):
    inputs, outputs = specified(op)
    state = np.zeros(2 ** len(op.wires), dtype=complex)
    state[inputs] = np.random.default_rng(0).normal(size=(len(inputs), 2)) @ [1, 1j]
    state /= np.linalg.norm(state)
    tape = qp.tape.QuantumScript([qp.StatePrep(state, op.wires), op], [qp.state()])
    [result] = qp.execute([tape], qp.device("default.qubit", wires=op.wires))
    depths = [[op]]
    while any(map(is_ours, depths[-1])):
        steps = (step.decomposition() if is_ours(step) else [step] for step in depths[-1])
        depths.append([part for parts in steps for part in parts])
    return {"depths": depths, "input": state, "rows": outputs, "output": result[..., outputs]}


def record_steps(op):
    """Store one block of each kind in the decomposition, beside the gates that it stood for."""
    blocks, pending = {}, [op]
    while pending:
        block = pending.pop()
        if is_ours(block) and block.name not in blocks:
            blocks[block.name] = block, block.decomposition()
            pending += blocks[block.name][1]
    return list(blocks.values())


def is_ours(op):
    return is_ours(op.base) if hasattr(op, "base") else type(op).__module__.startswith("qkt_pl")


if __name__ == "__main__":
    methods = ("direct", "oscillator", "polylog", "fault-tolerant")
    estimates = [qk.estimate_resources(40, 1e-3, method) for method in methods]
    stored = {
        "operations": list(map(record, OPERATIONS)),
        "unsimulated": [record_steps(op) for op in UNSIMULATED],
        "matrices": [(op, op.matrix()) for op in (LEAKAGE, *BATCH_OF_PHASES)],
        "estimates": [(e, dict(vars(e)), e.cnots, e.gate_counts) for e in estimates],
    }
    path = Path(__file__).with_name(f"version_{sys.argv[1]}.pickle.xz")
    path.write_bytes(lzma.compress(pickle.dumps(stored)))
