"""The direct method: K(a) is a change of basis, phases, and the change back.

The phases are linear in the bits if the grid fills the register. If not, most of this file is about
leaving the states above N alone at a low cost.
"""

from collections import Counter

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor, column, convert, double, dtype_name, reduced, shape_of
from ..blocks.basis_change import BasisChange
from ..blocks.common_phase import CommonPhase
from ..blocks.index_phases import IndexPhases
from ..blocks.kravchuk_basis import KravchukBasis, index_wires
from ..blocks.levels import LevelBasis, level_rotation, level_weights, turn_either_way
from ..blocks.phases import DiagonalPhases, LinearPhases
from ..blocks.real_unitary import MAX_SYNTHESIS_WIRES
from ..classical.transform import transform
from ..operators import ORIGIN, Block, Circuit, Counts, reps_of
from ..operators.workarounds.gates import constant_for_shortcuts
from ..synthesis import constructions, folding, pairs

# The steps of ``any_order`` whose product is the identity, so that they need no control.
CONSTANT_STEPS = (BasisChange, KravchukBasis, LevelBasis)

# A general diagonal has the fewest CNOTs, but 2^q gates to differentiate.
MAX_DIAGONAL_WIRES = 5


def apply(amplitudes: Tensor, order: Tensor, N: int) -> Tensor:
    """Apply K(order) along the last axis of a matrix or a batch, and leave states above N alone."""
    order = column(order) if shape_of(order) else order
    if amplitudes.shape[-1] == N + 1:
        return transform(amplitudes, order)
    inside = transform(amplitudes[..., : N + 1], order)
    above = convert(amplitudes[..., N + 1 :], dtype_name(inside), like=inside)
    above = above + 0 * inside[..., :1]  # takes on the batch axis of the order
    return qp.math.concatenate([inside, above], axis=-1)


def time_of(order: Tensor) -> Tensor:
    """Return order * pi/2, less whole periods so that a large order loses no digits."""
    return reduced(double(order), 4) * (np.pi / 2)


def shortcut(order: Tensor, num_wires: int, N: int) -> int | None:
    """Return the order modulo 4 if it is a constant with a cheaper circuit, and else None."""
    value = constant_for_shortcuts(order)
    if value is None or not value.is_integer():
        return None
    quarter = int(value) % 4
    if quarter % 2:
        return quarter if N > 3 and num_wires == N.bit_length() else None
    return quarter if quarter == 0 or 2**num_wires == N + 1 else None


def diagonalization(wires: Wires, N: int) -> Circuit:
    """Yield gates that map phi_n to the state n on ``wires``, up to a phase."""
    yield KravchukBasis(wires=wires[-N.bit_length() :], N=N)
    if index_wires(wires, N) != wires:
        yield qp.SWAP(wires[-2:])


def circuit(order: Tensor, wires: Wires, N: int) -> Circuit:
    """Yield K(order), by a shortcut if there is one."""
    quarter = shortcut(order, len(wires), N)
    yield from any_order(order, wires, N) if quarter is None else _whole_order(quarter, wires, N)


def any_order(order: Tensor, wires: Wires, N: int) -> Circuit:
    """Yield K(order) as gates whose layout does not depend on the order."""
    wide = len(wires) > MAX_SYNTHESIS_WIRES and 2 ** len(wires) > N + 1
    yield from (_for_simulators if wide else _for_devices)(time_of(order), wires, N)


def counts(quarter: int | None, num_wires: int, N: int) -> Counts:
    """Count the operators of ``circuit``, for a result of ``shortcut``."""
    wires = Wires(range(num_wires))
    steps = any_order(0.0, wires, N) if quarter is None else _whole_order(quarter, wires, N)
    yield from Counter(reps_of(steps)).items()


class DeviceForm(Block):
    """The counts of the circuit for a device, on the wires that N needs, however many."""

    resource_keys = frozenset({"N", *ORIGIN})
    cancelling = CONSTANT_STEPS

    @staticmethod
    def counts(N: int) -> Counts:
        yield from Counter(reps_of(_for_devices(0.0, Wires(range(N.bit_length())), N))).items()


def _whole_order(quarter: int, wires: Wires, N: int) -> Circuit:
    if quarter == 2:
        yield from (qp.X([wire]) for wire in wires)
    elif quarter and 2 ** len(wires) == N + 1:
        yield from turn_either_way(2 - quarter, wires, N)
    elif quarter:
        turn = BasisChange(wires=wires, build=constructions.order_one, N=N)
        yield turn if quarter == 1 else qp.adjoint(turn)


def _for_devices(time: Tensor, wires: Wires, N: int) -> Circuit:
    """Choose the circuit that suits N and the register."""
    if 2 ** len(wires) == N + 1:
        return level_rotation(time, wires, N)
    if len(wires) > N.bit_length():
        return _with_diagonal(time, wires, N)
    if N == 2:
        return _spin_one(time, wires)
    if N == 6:
        return _spin_three(time, wires)
    return (_with_diagonal if len(wires) <= MAX_DIAGONAL_WIRES else _with_echo)(time, wires, N)


def _for_simulators(time: Tensor, wires: Wires, N: int) -> Circuit:
    """Yield the fewest dense matrices, on a register too wide for their synthesis."""
    basis = KravchukBasis(wires=wires[-N.bit_length() :], N=N)
    yield from [basis, IndexPhases(time, index_wires(wires, N), N), qp.adjoint(basis)]


def _with_diagonal(time: Tensor, wires: Wires, N: int) -> Circuit:
    """Yield an eigenbasis on the wires that N needs, and one diagonal on all of them."""
    low = wires[-N.bit_length() :]
    if 2 ** len(low) == N + 1:
        basis = LevelBasis(wires=low, N=N)
        bits_of_each_state = np.array(list(np.ndindex(*[2] * len(low))))
        values = (bits_of_each_state @ level_weights(N)).tolist()
    else:
        basis = BasisChange(wires=low, build=constructions.eigenbasis, N=N)
        values = constructions.eigenvalues(N)
    unused = [0] * (2 ** len(wires) - len(values))
    yield from [basis, DiagonalPhases(time, wires, (*values, *unused)), qp.adjoint(basis)]


def _with_echo(time: Tensor, wires: Wires, N: int) -> Circuit:
    """Yield four layers of linear phases. They give level n the rate n, and the padding the rate 0.

    A state of rate r is multiplied by exp(-i r time). The last two layers each have half the rate
    of a level. Between them a reflection takes a level n of the padding to N - n, and leaves the
    grid alone. So they give the grid n/2 + n/2 = n, and the padding n/2 + (N - n)/2 = N/2.

    The first two take that N/2 away again. Between them each point k is shifted, so that the grid
    ends at the top of the register and the padding wraps round to its bottom. They measure how far
    k has moved, which is 2^q less in the padding. The common phase removes the grid's share.
    """
    size = 2 ** len(wires)
    lowest_set_bit = (N + 1) & -(N + 1)  # the shift leaves the bits below it alone
    moved = wires[: len(wires) - (lowest_set_bit.bit_length() - 1)]
    ramp = tuple(N / 2 ** (2 + j) for j in range(len(moved)))  # k N / (2 size)
    halves = tuple(weight / 2 for weight in folding.weights(N))

    yield CommonPhase(N / 2 * (size - N - 1) / size * time, wires[:1])
    yield LinearPhases(time, moved, tuple(-weight for weight in ramp))
    yield BasisChange(wires=wires, build=pairs.shift, N=N)
    yield LinearPhases(time, moved, ramp)
    yield BasisChange(wires=wires, build=pairs.shifted_basis, N=N)
    yield LinearPhases(time, wires, halves)
    yield BasisChange(wires=wires, build=pairs.reflection, N=N)
    yield LinearPhases(time, wires, halves)
    yield qp.adjoint(BasisChange(wires=wires, build=pairs.reflected_basis, N=N))


def _spin_three(time: Tensor, wires: Wires) -> Circuit:
    """Yield the level rotation, and take back the level 3 that it gives the one state above 6."""
    yield DiagonalPhases(time, wires, (0, 0, 0, 0, 0, 0, 0, -3))
    yield from level_rotation(time, wires, 6)


def _spin_one(time: Tensor, wires: Wires) -> Circuit:
    """Yield the same at N = 2, where the diagonal and the change of basis share a CNOT."""
    yield LinearPhases(time, wires, (-0.5, -0.5))
    yield BasisChange(wires=wires, build=constructions.parity, N=2)
    yield LinearPhases(time, wires[1:], (0.5,))
    yield BasisChange(wires=wires, build=constructions.parity_to_level_basis, N=2)
    yield LinearPhases(time, wires, level_weights(2))
    yield qp.adjoint(LevelBasis(wires=wires, N=2))
