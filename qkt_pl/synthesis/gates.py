"""Gate records, their matrices, and the Gray-code circuits of multiplexed rotations."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import scipy.linalg

from .._tensors import Tensor, join

PAULIS = {
    "RX": np.array([[0, 1], [1, 0]]),
    "RY": np.array([[0, -1j], [1j, 0]]),
    "RZ": np.diag([1, -1]),
}
_MAX_PRODUCT = 2048


class Gate(NamedTuple):
    """A CNOT, RX, RY, RZ or PhaseShift, as PennyLane names and signs them, on wire positions."""

    name: str
    wires: tuple[int, ...]
    angle: Tensor = 0.0  # a tensor only where the angles of a Gray code are trainable

    def matrix(self) -> np.ndarray:
        """Return the matrix on the gate's own wires."""
        if self.name == "CNOT":
            return np.eye(4)[[0, 1, 3, 2]]
        if self.name == "PhaseShift":
            return np.diag([1, np.exp(1j * self.angle)])
        half = self.angle / 2
        matrix = np.cos(half) * np.eye(2) - 1j * np.sin(half) * PAULIS[self.name]
        return matrix.real if self.name == "RY" else matrix


def product(gates: Sequence[Gate], num_wires: int, columns: np.ndarray | None = None) -> np.ndarray:
    """Return the dense matrix of a circuit, times ``columns`` if they are given."""
    matrix = np.eye(2**num_wires) if columns is None else columns
    matrix = matrix.astype(complex).reshape(*[2] * num_wires, -1)
    for gate in gates:
        front = range(len(gate.wires))
        moved = np.moveaxis(matrix, gate.wires, front)
        moved = (gate.matrix() @ moved.reshape(2 ** len(front), -1)).reshape(moved.shape)
        matrix = np.moveaxis(moved, front, gate.wires)
    return matrix.reshape(2**num_wires, -1)


def flip(wire: int) -> list[Gate]:
    """Return the gate X."""
    return [Gate("PhaseShift", (wire,), np.pi), Gate("RY", (wire,), np.pi)]


def global_phase(angle: float, wire: int) -> list[Gate]:
    """Return the factor exp(i angle)."""
    return [Gate("RZ", (wire,), -2 * angle), Gate("PhaseShift", (wire,), 2 * angle)]


def signed_toffoli(first: int, second: int, target: int) -> list[Gate]:
    """Return Margolus's gate of 3 CNOTs: a Toffoli that also negates the state 101 of its wires."""
    there, back = (Gate("RY", (target,), angle) for angle in (np.pi / 4, -np.pi / 4))
    middle, outer = (Gate("CNOT", (control, target)) for control in (first, second))
    return [there, outer, there, middle, back, outer, back]


def multiplexed_rotation(
    name: str, angles: Tensor, controls: Sequence[int], target: int
) -> list[Gate]:
    """Rotate ``target`` about Y or Z by ``angles[..., c]``, where c is the value of ``controls``.

    There are 2^k rotations and, with k > 0 controls, as many CNOTs. The last gate is then the CNOT
    from ``controls[0]``, which a caller can absorb into the next block.
    """
    spectrum = _walsh_transform(angles)
    code = [step ^ (step >> 1) for step in range(2 ** len(controls))]
    gates = []
    for word, following in zip(code, [*code[1:], 0], strict=True):
        gates.append(Gate(name, (target,), _entry(spectrum, word)))
        if controls:
            gates.append(Gate("CNOT", (controls[-(word ^ following).bit_length()], target)))
    return gates


def _walsh_transform(table: Tensor) -> Tensor:
    """Transform the last axis, by one product for a short constant table, and else bit by bit.

    The two round differently, which decides the angles that ``without_zeros`` drops.
    """
    size = table.shape[-1]
    if type(table) is np.ndarray and table.ndim == 1 and size <= _MAX_PRODUCT:
        return scipy.linalg.hadamard(size) @ table / size
    for _ in range(size.bit_length() - 1):
        even, odd = table[..., 0::2], table[..., 1::2]
        table = join(even + odd, even - odd) / 2
    return table


def _entry(table: Tensor, index: int) -> Tensor:
    """Return one angle, or a batch. A constant becomes a float, which can be hashed."""
    angle = table[..., index]
    return float(angle) if type(angle) is np.ndarray and not angle.ndim else angle


def rotation_then_cz(angles: np.ndarray, controls: Sequence[int], target: int) -> list[Gate]:
    """Return a multiplexed RY followed by a CZ from ``controls[0]``, which takes one CNOT less.

    Between RY(pi/2) and its inverse the CNOTs act as CZs, and the last one is left out.
    """
    gates = multiplexed_rotation("RY", angles, controls, target)[:-1]
    for position, turn in ((0, np.pi / 2), (-1, -np.pi / 2)):
        gates[position] = gates[position]._replace(angle=gates[position].angle + turn)
    return gates


def rotation_of_zero(angles: np.ndarray, controls: Sequence[int], target: int) -> list[Gate]:
    """Turn ``target`` from 0 by RY(``angles[c]``), with one CNOT less than there are angles.

    The value c of ``controls`` must be below ``len(angles)``. The other angles are then free, and
    are chosen so that the Gray code can stop early. That leaves the target flipped for some c,
    which on the state 0 is just another angle.
    """
    last = len(angles) - 1
    flipped = np.bitwise_count(np.arange(len(angles)) & (last ^ last >> 1)) % 2
    table = _continued(np.where(flipped, np.pi - angles, angles), 2 ** len(controls))
    return multiplexed_rotation("RY", table, controls, target)[: 2 * last + 1]


def _continued(values: np.ndarray, size: int) -> np.ndarray:
    """Fill up a table so that its spectrum ends after ``len(values)`` words of the Gray code."""
    half = size // 2
    if len(values) == size:
        return values
    if len(values) <= half:
        return np.tile(_continued(values, half), 2)
    # The second half of the code repeats the first, with the two top bits flipped.
    signs, rest = np.repeat([1, -1], half // 2), len(values) - half
    change = signs * _continued(signs[:rest] * (values[half:] - values[:rest]), half)
    return np.r_[values[:half], values[:half] + change]


def diagonal(phases: Tensor) -> list[Gate]:
    """Return diag(exp(i phases)) on n wires as 2^n - 2 CNOTs.

    Every angle is linear in the phases, and the CNOTs cancel without the rotations between them.
    """
    gates = []
    for target in reversed(range(1, phases.shape[-1].bit_length() - 1)):
        low, high = phases[..., 0::2], phases[..., 1::2]
        gates += multiplexed_rotation("RZ", high - low, range(target), target)
        phases = (low + high) / 2
    low, high = _entry(phases, 0), _entry(phases, 1)
    return [*gates, Gate("RZ", (0,), -2 * low), Gate("PhaseShift", (0,), low + high)]


def inverse(gates: Sequence[Gate]) -> list[Gate]:
    """Return the gates that undo ``gates``."""
    return [gate._replace(angle=-gate.angle) for gate in reversed(gates)]


def moved(gates: Sequence[Gate], position: Callable[[int], int]) -> list[Gate]:
    """Return the same gates on other wires."""
    return [gate._replace(wires=tuple(map(position, gate.wires))) for gate in gates]


def without_zeros(gates: Sequence[Gate]) -> list[Gate]:
    """Drop the rotations by zero, and the pairs of CNOTs that then cancel."""
    kept: list[Gate] = []
    start = 0  # the gates from here on are CNOTs with one target, so they commute
    for gate in gates:
        if gate.name != "CNOT":
            if gate.angle != 0:
                kept.append(gate)
                start = len(kept)
        elif gate in kept[start:]:
            del kept[kept.index(gate, start)]
        else:
            if kept[start:] and kept[-1].wires[1] != gate.wires[1]:
                start = len(kept)
            kept.append(gate)
    return kept
