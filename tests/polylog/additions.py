"""Run the real gates of the form with additions, where a state vector would not fit.

The phase-gradient register, or ramp, holds a plain number here. A circuit that only adds v to it
would multiply the real register by exp(2 pi i v / 2^b). Nothing here uses qkt_pl.
"""

import numpy as np
import pennylane as qp

from tests.polylog.bitwise import flip, mix

FLIPS = {"PauliX", "CNOT", "TemporaryAND", "Adjoint(TemporaryAND)"}
DIAGONAL = {"PauliZ", "CZ", "RZ", "U1", "PhaseShift", "GlobalPhase"}
MIXING = {"Hadamard", "SX", "Adjoint(SX)", "RX", "RY"}
PREPARATIONS = {"PhaseRamp", "Adjoint(PhaseRamp)"}


def gates(op, known):
    """Yield the gates. Each repeated block is decomposed once."""
    if op.name in FLIPS | DIAGONAL | MIXING | PREPARATIONS:
        yield op
    elif isinstance(op, qp.ops.Adjoint):
        for gate in reversed(list(gates(op.base, known))):
            yield _inverse(gate)
    else:
        if (key := repr(op)) not in known:
            known[key] = [gate for step in op.decomposition() for gate in gates(step, known)]
        yield from known[key]


def _inverse(gate):
    if gate.name in ("PauliX", "CNOT"):
        return gate
    if isinstance(gate, qp.ops.Adjoint):
        return gate.base
    return qp.adjoint(gate, lazy=gate.name in ("TemporaryAND", "SX", "PhaseRamp"))


def read(bits, wires):
    return 2 ** np.arange(len(wires))[::-1] @ bits[list(wires)]


def write(bits, wires, values):
    bits[list(wires)] = values >> np.arange(len(wires))[::-1, None] & 1


def _diagonal(gate, bits):
    if gate.name == "GlobalPhase":
        return np.exp(-1j * gate.data[0])
    return np.diag(gate.matrix())[read(bits, gate.wires)]


def run_paths(op, ramp, *numbers):
    """Follow basis states, and draw one outcome of each gate that mixes.

    Pairs of wires and values set the start. The ramp starts at drawn and at extreme numbers. Return
    the final bits, with the ramp cleared, and the amplitude of each path.
    """
    random, count = np.random.default_rng(0), len(numbers[0][1])
    bits, amplitudes = np.zeros((max(op.wires) + 1, count), dtype=bool), np.ones(count, complex)
    size = 2 ** len(ramp)
    start = np.r_[0, size - 1, size // 2, random.integers(0, size, count - 3)]
    for wires, values in [*numbers, (ramp, start)]:
        write(bits, wires, values)
    for gate in gates(op, {}):
        if gate.name in FLIPS:
            flip(gate, bits)
        elif gate.name in DIAGONAL:
            amplitudes *= _diagonal(gate, bits)
        else:
            outcome = random.integers(0, 2, count)
            amplitudes *= gate.matrix()[outcome, read(bits, gate.wires)]
            write(bits, gate.wires, outcome)
    amplitudes *= np.exp(2j * np.pi * (read(bits, ramp) - start) / size)
    bits[list(ramp)] = False
    return bits, amplitudes


def run_with_eigenvalue(op, amplitudes, wires):
    """Return the state on ``wires`` where all others are at zero, and the norm of the rest.

    The ramp is set to a drawn number in place of its preparation. Before a gate mixes, what has
    been added to it becomes a phase, and it gets a new number.
    """
    random, ramp, start = np.random.default_rng(0), [], 0
    bits = np.zeros((max(op.wires) + 1, len(amplitudes)), dtype=bool)
    write(bits, wires, np.arange(len(amplitudes)))
    for gate in gates(op, {}):
        if gate.name in FLIPS:
            flip(gate, bits)
            continue
        if gate.name in DIAGONAL:
            amplitudes = amplitudes * _diagonal(gate, bits)
            continue
        amplitudes = amplitudes * np.exp(2j * np.pi * (read(bits, ramp) - start) / 2 ** len(ramp))
        bits[ramp] = False
        if gate.name in MIXING:
            assert gate.wires[0] not in ramp
            bits, amplitudes = mix(gate.matrix(), gate.wires[0], bits, amplitudes)
        elif gate.name == "PhaseRamp":
            ramp = list(gate.wires)
            assert not bits[ramp].any()
        else:
            assert ramp == list(gate.wires)
            ramp = []
        start = random.integers(2 ** len(ramp))
        write(bits, ramp, start)
    assert not ramp
    state, is_clean = np.zeros(2 ** len(wires), complex), ~np.delete(bits, wires, 0).any(axis=0)
    state[read(bits, wires)[is_clean]] = amplitudes[is_clean]
    return state, np.linalg.norm(amplitudes[~is_clean])
