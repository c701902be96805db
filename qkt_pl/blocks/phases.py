"""Blocks of trainable phases: linear in the bits, or with any value for each state."""

import functools
from collections import Counter

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Circuit, Counts, PhaseBlock
from ..operators.recording import operators
from ..synthesis.gates import Gate, diagonal, without_zeros


class LinearPhases(PhaseBlock):
    """Multiply by exp(-i time weights[j]) for each wire j that is set."""

    @staticmethod
    def circuit(time: Tensor, wires: Wires, weights: tuple[float, ...]) -> Circuit:
        for weight, wire in zip(weights, wires, strict=True):
            yield qp.PhaseShift(-float(weight) * time, [wire])

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield qp.PhaseShift, num_wires


class NumberPhases(PhaseBlock):
    """Multiply by exp(i angle factor x), where x is the number on the wires, top bit first."""

    @staticmethod
    def circuit(angle: Tensor, wires: Wires, factor: int) -> Circuit:
        for power, wire in enumerate(reversed(wires)):
            yield qp.PhaseShift(factor * 2.0**power * angle, [wire])

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield qp.PhaseShift, num_wires


class FramePhases(NumberPhases):
    """The same where the inverse follows later, so that a control can pass both by."""


class DiagonalPhases(PhaseBlock):
    """Multiply the state x by exp(-i time values[x]), with at most 2^q - 2 CNOTs."""

    @staticmethod
    def circuit(time: Tensor, wires: Wires, values: tuple[float, ...]) -> Circuit:
        yield from operators(_gray_code(values), wires, scale=time)

    @staticmethod
    def counts(values: tuple[float, ...]) -> Counts:
        yield from Counter(getattr(qp, gate.name) for gate in _gray_code(values)).items()


@functools.lru_cache(maxsize=128)
def _gray_code(values: tuple[float, ...]) -> list[Gate]:
    return without_zeros(diagonal(-np.array(values, dtype=float)))
