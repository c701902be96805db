"""Run real gates on basis states, where a state vector would not fit."""

import numpy as np

from tests.reference import compiled

CLASSICAL = {"PauliX", "CNOT", "TemporaryAND", "Adjoint(TemporaryAND)", "MultiRZ", "RZ"}


def run_bits(ops, *numbers):
    """Return which bits changed, and the phases. Pairs of wires and values set the start."""
    bits = np.zeros((max(max(op.wires) for op in ops) + 1, len(numbers[0][1])), dtype=bool)
    for wires, values in numbers:
        bits[list(wires)] = values >> np.arange(len(wires))[::-1, None] & 1
    start, phase = bits.copy(), np.zeros(bits.shape[1])
    for op in (gate for whole in ops for gate in compiled(whole, CLASSICAL)):
        if op.name in ("MultiRZ", "RZ"):
            phase += np.where(bits[op.wires.tolist()].sum(axis=0) % 2, 0.5, -0.5) * op.data[0]
        else:
            assert op.name in CLASSICAL
            flip(op, bits)
    return bits ^ start, phase


def wkb_angle(n, u):
    """The integral of the momentum, from the centre to the fraction u of the turning point."""
    return (n + 0.5) * (u * np.sqrt(1 - u**2) + np.arcsin(u))


def run_sparse(op, amplitudes, wires):
    """Return the basis states that have an amplitude, a column each, and those amplitudes.

    This holds a whole state on a hundred wires, as long as most of them follow from the others.
    """
    bits = np.zeros((len(op.wires), len(amplitudes)), dtype=bool)
    bits[list(wires)] = np.arange(len(amplitudes)) >> np.arange(len(wires))[::-1, None] & 1
    for gate in compiled(op, CLASSICAL - {"MultiRZ"} | {"RX", "RY", "Hadamard", "GlobalPhase"}):
        if gate.name == "GlobalPhase":
            amplitudes = amplitudes * np.exp(-1j * gate.data[0])
        elif gate.name == "RZ":
            amplitudes = amplitudes * np.exp(1j * gate.data[0] * (bits[gate.wires[0]] - 0.5))
        elif gate.name in CLASSICAL:
            flip(gate, bits)
        else:
            bits, amplitudes = mix(gate.matrix(), gate.wires[0], bits, amplitudes)
    return bits, amplitudes


def flip(gate, bits):
    *controls, target = gate.wires
    # These two gates are an AND only from a target at zero, and back to one.
    assert gate.name != "TemporaryAND" or not bits[target].any()
    bits[target] ^= bits[controls].all(axis=0)
    assert gate.name != "Adjoint(TemporaryAND)" or not bits[target].any()


def mix(matrix, wire, bits, amplitudes):
    values = bits[wire].astype(int)
    bits[wire] = False
    keys = np.packbits(bits.T, axis=1).copy(order="C")
    _, first, group = np.unique(keys.view(f"V{keys.shape[1]}").ravel(), True, True)
    pairs = np.zeros((2, len(first)), dtype=complex)
    pairs[values, group] = amplitudes
    bits, amplitudes = np.tile(bits[:, first], 2), (matrix @ pairs).ravel()
    bits[wire, len(first) :] = True
    kept = np.abs(amplitudes) > 1e-13
    return bits[:, kept].copy(order="C"), amplitudes[kept]
