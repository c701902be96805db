"""Each block with additions on lightning, with a real ramp, beside the block that it replaces."""

import numpy as np
import pennylane as qp
import pytest
from pennylane.wires import Wires

from qkt_pl import CenteredQFT, PhaseLayer, Subtractor
from qkt_pl.blocks.reversal import GridReversal
from qkt_pl.polylog.additions.added_evolution import AddedChirp, AddedEvolutions
from qkt_pl.polylog.additions.added_fourier import AddedQFT
from qkt_pl.polylog.additions.added_phase import AddedPhase, as_terms
from qkt_pl.polylog.additions.grid_adders import AddedReversal, AddedSubtractor
from qkt_pl.polylog.additions.ramp import PhaseRamp
from qkt_pl.polylog.additions.summed_shear import SummedShear
from qkt_pl.polylog.damping import HalfDamping
from qkt_pl.polylog.half_grid import HalfGridQFT, WholeGridQFT, unfold
from qkt_pl.polylog.signed_evolution import FoldedChirp, SignedEvolution
from tests.polylog.additions import gates
from tests.reference import assert_close, random_state, run, slope, zeros_after


def registers(*sizes):
    ends = np.cumsum(sizes).tolist()
    return [Wires(range(end - size, end)) for size, end in zip(sizes, ends, strict=True)]


def distance(op, replaced, inputs, ramp=()):
    """Run both on one state. The ramp is prepared and undone, and all other wires must end at 0."""
    state, wires = random_state(2**inputs), range(inputs)
    prepare = [PhaseRamp(ramp)] if ramp else []
    steps = [*prepare, *gates(op, {}), *map(qp.adjoint, prepare)]
    width = max(wire for step in steps for wire in step.wires) + 1
    expected = zeros_after(run(replaced, state, wires), width - inputs)
    return np.linalg.norm(run(steps, state, wires, width) - expected)


def rotations(polynomial):
    return [qp.MultiRZ(-2 * coefficient, wires) for coefficient, wires in polynomial]


@pytest.mark.parametrize("b", [2, 5])
def test_the_ramp(b):
    state = run([PhaseRamp(range(b))], np.eye(2**b)[0], range(b))
    assert_close(state, np.exp(-2j * np.pi * np.arange(2**b) / 2**b) / 2 ** (b / 2))


@pytest.mark.parametrize(
    "sixteenths",
    [
        {(0,): 8, (1, 2): -4, (0, 1, 2): 2, (2,): 16},  # the bits of one number
        {(0,): 3, (0, 1): -6, (0, 2): 10, (0, 1, 2): 14},  # a table of odd entries
        {(0, 2): -7, (1,): 2, (1, 2): 6, (2,): -2},  # both
    ],
)
def test_a_phase_that_needs_no_rounding(sixteenths):
    wires, ramp, scratch = registers(3, 4, 10)
    polynomial = [(n * np.pi / 16, positions) for positions, n in sixteenths.items()]
    op = AddedPhase(wires, ramp, scratch, as_terms(polynomial))
    assert distance(op, rotations(polynomial), 3, ramp) < 1e-10


@pytest.mark.parametrize("b", [3, 4, 5])
def test_a_rounded_phase(b):
    wires, ramp, scratch = registers(2, b, 2 * b + 2)
    polynomial = [(0.83, (0,)), (-2.1, (0, 1)), (0.37, (1,))]
    op = AddedPhase(wires, ramp, scratch, as_terms(polynomial))
    assert 0 < distance(op, rotations(polynomial), 2, ramp) < np.pi / 2**b


@pytest.mark.parametrize("g", [2, 3, 4])
@pytest.mark.parametrize("kind", [HalfGridQFT, WholeGridQFT, CenteredQFT])
def test_fourier_transforms(kind, g):
    wires, ramp, scratch = registers(g, g + 1, 2 * g + 1)
    if kind is CenteredQFT:
        op, replaced = AddedQFT(wires, ramp, scratch), CenteredQFT(wires, swaps=False)
    else:
        op, replaced = kind(wires, ramp=ramp, scratch=scratch), kind(wires)
    assert distance(op, [replaced], g, ramp) < 1e-10


# At these strengths every entry of a table is a half-integer number of units, and so exact.
@pytest.mark.parametrize(
    ("g", "strengths"), [(2, (6,)), (2, (-14, 12)), pytest.param(3, (28,), marks=pytest.mark.slow)]
)
def test_chirps(g, strengths):
    wires, control, ramp, scratch = registers(g, len(strengths), 3, 20)
    chirps = [FoldedChirp(wires, [wire], s) for wire, s in zip(control, strengths, strict=True)]
    replaced = [*reversed(list(unfold(wires))), *chirps, *unfold(wires)]
    op = AddedChirp(wires, control, ramp, scratch, strengths)
    assert distance(op, replaced, g + len(control), ramp) < 1e-10


def test_evolutions_whose_chirps_merge():
    wires, control, ramp, scratch = registers(2, 2, 3, 20)
    chirps = ((6, -14), (12, 10))
    replaced = [SignedEvolution(wires, [2], chirps[0]), SignedEvolution([1, 0], [3], chirps[1])]
    op = AddedEvolutions(wires, control, ramp, scratch, chirps)
    assert distance(op, replaced, 4, ramp) < 1e-10


def test_damping(monkeypatch):
    monkeypatch.setattr(
        "qkt_pl.polylog.damping.DAMPING_UNIT", 1.3
    )  # so that a short ramp resolves it
    wire, angle, index, ramp, scratch = registers(1, 2, 1, 5, 12)
    op = HalfDamping(wire, index, angle, 5, ramp=ramp, scratch=scratch)
    assert distance(op, [HalfDamping(wire, index, angle, 5)], 4, ramp) < np.pi / 2**5


@pytest.mark.parametrize(("g", "num_scratch"), [(2, 4), (2, 11), (3, 7), (3, 12)])
def test_shear(g, num_scratch):
    first, second, scratch = registers(g, g, num_scratch)
    op = SummedShear(0.37, first, second, scratch)
    assert distance(op, [PhaseLayer(0.37, first, second)], 2 * g) < 1e-10


@pytest.mark.parametrize("method", ["adjoint", "parameter-shift"])
def test_the_time_of_a_shear_is_trainable(method):
    first, second, scratch = registers(2, 2, 6)

    @qp.qnode(qp.device("lightning.qubit", wires=10), diff_method=method)
    def circuit(t, summed=True):
        qp.StatePrep(random_state(16), range(4))
        SummedShear(t, first, second, scratch) if summed else PhaseLayer(t, first, second)
        return qp.expval(qp.X(1) @ qp.Y(2))

    expected = slope(lambda t: circuit(t, summed=False), 0.37)
    assert abs(expected) > 0.1
    assert_close(qp.grad(circuit)(qp.numpy.array(0.37)), expected, 1e-7)


@pytest.mark.parametrize("N", [2, 4, 5, 10])
def test_subtractor_and_reversal(N):
    q = N.bit_length()
    wires, target, scratch = registers(q, q, q)
    state = random_state(2**q)
    expected = run([Subtractor(wires, target, N)], state, wires, 3 * q)
    assert_close(run([AddedSubtractor(wires, target, scratch, N)], state, wires, 3 * q), expected)
    for switch in (0.0, 1.0):
        op = AddedReversal(switch, wires, target + scratch, N)
        assert distance(op, [GridReversal(switch, wires, N)], q) < 1e-10
