"""Blocks that only stored decompositions of version 0.1 hold. Nothing else builds them.

Their circuits must stay as they are: the gates stored beside them rely on it.
"""

import functools
import itertools
import math
from collections import Counter
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from ..blocks.fourier import CenteredQFT
from ..classical.oscillator import spacing
from ..operators import Block, Circuit, Counts, reps_of
from ..polylog.angle_program import CircleProgram, box_wires
from ..polylog.box import SeedBox
from ..polylog.parities import collected, number, product, signed_phase
from ..polylog.reversible import Add, Bits


class _Stored(Block):
    """A block that is counted by building it."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        # One stored name is also that of a PennyLane gate, and decomposition rules go by name.
        self.__dict__.update(state, _name=type(self).__name__)

    @property
    def resource_params(self) -> dict[str, Any]:
        parts = reps_of(self.circuit(**self.arguments))
        return super().resource_params | {"parts": tuple(Counter(parts).items())}

    @staticmethod
    def counts(parts: tuple[tuple[Any, int], ...]) -> Counts:
        yield from parts


class Chirp(_Stored):
    """Apply exp(-i strength Z x^2 / 2) on the grid of ``QHT``, with Z on ``control``."""

    @staticmethod
    def circuit(wires: Wires, control: Wires, strength: float) -> Circuit:
        x = number(range(len(wires)), spacing(len(wires)), -(2 ** (len(wires) - 1)))
        square = [
            (-strength * a * b / 2, tuple(sorted({*left} ^ {*right})))
            for (a, left), (b, right) in itertools.product(x, x)
        ]
        yield from signed_phase(collected(square), wires[::-1], control)


QuadraticPhase = Chirp  # its stored name


class OscillatorEvolution(_Stored):
    """Apply exp(-i time Z n) as shears, with Z on ``control``."""

    @staticmethod
    def circuit(wires: Wires, control: Wires, time: float) -> Circuit:
        steps = max(1, math.ceil(abs(time) / (math.pi / 4)))
        outer = Chirp(wires=wires, control=control, strength=math.tan(time / steps / 2))
        inner = Chirp(wires=wires[::-1], control=control, strength=math.sin(time / steps))
        fourier = CenteredQFT(wires, swaps=False)
        yield qp.RZ(-time, control)
        yield from steps * [outer, fourier, inner, qp.adjoint(fourier), outer]


class EnergyFilter(_Stored):
    """Leave ``bits`` at zero for the level that ``index`` names, on the grid of ``QHT``."""

    @staticmethod
    def circuit(wires: Wires, index: Wires, bits: Wires) -> Circuit:
        golden = (math.sqrt(5) - 1) / 2
        for k, bit in enumerate(map(Wires, zip(bits)), start=1):
            extra = k - len(wires)
            time = math.pi / 8 * (1 + extra * golden % 1) if extra > 0 else math.pi / 2**k
            yield from [qp.Hadamard(bit), OscillatorEvolution(wires=wires, control=bit, time=time)]
            yield from signed_phase(number(range(len(index)), time), index[::-1], bit)
            yield qp.Hadamard(bit)


class SeedState(_Stored):
    """Prepare a box times cos(angle) where ``flag`` is 0."""

    @staticmethod
    def circuit(wires: Wires, index: Wires, flag: Wires, scratch: Wires) -> Circuit:
        g, sign = len(wires), wires[0]
        magnitude = wires[g + 1 - box_wires(g, len(index)) :]
        shared = {"index": index, "scratch": scratch, "grid": g}
        yield from [qp.Hadamard(sign), qp.Hadamard(flag), SeedBox(wires=magnitude, **shared)]
        yield AngleOracle(wires=wires[:1] + magnitude, flag=flag, **shared)
        yield from [qp.Hadamard(flag), qp.CZ([sign, index[-1]])]
        yield from [*(qp.CNOT([sign, wire]) for wire in wires[1:]), qp.X(sign)]


class AngleOracle(_Stored):
    """Apply exp(i angle Z) to ``flag``, for the sign and the magnitude on ``wires``."""

    @staticmethod
    def circuit(wires: Wires, index: Wires, flag: Wires, scratch: Wires, grid: int) -> Circuit:
        program = _program(grid, len(index))
        if not scratch:
            angles = program.evaluate(np.arange(2**program.num_inputs))
            yield qp.SelectPauliRot(-2 * angles, wires + index, flag[0])
            return
        bits = (wires + index)[::-1] + scratch[: program.num_scratch]
        arithmetic = AngleArithmetic(wires=bits, grid=grid, index_bits=len(index))
        yield from [arithmetic, *signed_phase(program.angle, bits, flag), qp.adjoint(arithmetic)]


class AngleArithmetic(_Stored):
    """The steps of the stored program."""

    @staticmethod
    def circuit(wires: Wires, grid: int, index_bits: int) -> Circuit:
        yield from _program(grid, index_bits).circuit(wires)


@functools.lru_cache(maxsize=2)
def _program(num_wires: int, index_bits: int) -> CircleProgram:
    """Return the WKB angle less n pi / 2, on the grid of ``QHT`` and with CORDIC run to the end."""
    program = CircleProgram()
    index = program.take(index_bits)
    *magnitude, sign = program.take(box_wires(num_wires, index_bits))
    program.num_inputs = program.num_bits

    dropped, fine = max(0, num_wires // 2 - 3), spacing(num_wires)
    x, unit = magnitude[dropped:], fine * 2**dropped
    p, _ = program.momentum(index, x, unit)
    whole = max(len(p), len(x)) + 2
    guard = max(1, index_bits + 8 - whole)
    u, v = program.take(whole + guard), program.take(whole + guard + 1)
    program.load(p, u, guard)
    program.load(x, v, guard)
    directions: Bits = []
    for k in range(index_bits + 3):
        shifted = program.take(len(v) - k) if 3 * k <= index_bits + 4 else []
        program.turn(u[k:], v, shifted, directions)
        if shifted:
            program.steps.append(Add(shifted[: len(u)], u))

    lever = [*number(magnitude[:dropped], fine), *number([sign], fine), *number(x, unit / 2, -0.5)]
    turns = [(-math.atan(2.0**-k), (bit,)) for k, bit in enumerate(directions, start=1)]
    first = product(number(p, unit, 0.5), lever)
    second = product(number(index, 1, 0.5), [(-math.pi / 4, ()), *turns])
    program.angle = collected([(math.pi / 4, ()), *first, *second])
    return program
