import numpy as np
import pennylane as qp
import pytest
from pennylane.wires import Wires

from qkt_pl.polylog import phase_factors
from qkt_pl.polylog.amplification import FixedPointAmplification
from qkt_pl.polylog.box import SeedBox
from qkt_pl.polylog.damping import DAMPING_UNIT, DampingLookup, HalfDamping
from qkt_pl.polylog.erasure import IndexErasure
from qkt_pl.polylog.level_filter import LevelFilter
from qkt_pl.polylog.orbit_seed import OrbitSeed
from qkt_pl.polylog.phase_factors import OVERLAP, TOLERANCE
from qkt_pl.polylog.schedule import filter_schedule, num_turns, schedule
from qkt_pl.polylog.seed_angle import SeedAngle
from qkt_pl.polylog.signed_evolution import FoldedChirp, SignedEvolution, turned
from qkt_pl.polylog.zero_phase import ZeroPhase
from tests.polylog.states import folded, folded_states, half_grid
from tests.reference import assert_close, hermite_states, random_state, run, zeros_after

MODE, INDEX, FLAG, NONE = Wires(range(5)), Wires([5, 6]), Wires([7]), Wires([])
PSI, AMPLITUDES = hermite_states(5, 4), random_state(4)
FILTER_SCALE = np.sqrt(np.pi / 3.2)


@pytest.mark.parametrize("g", [2, 3, 4, 5])
def test_chirp(g):
    op = FoldedChirp(wires=Wires(range(1, g + 1)), control=Wires([0]), strength=0.3)
    expected = np.exp(-0.15j * np.kron([1, -1], folded(half_grid(g) ** 2)))
    assert_close(qp.matrix(op, wire_order=range(g + 1)), np.diag(expected))


@pytest.mark.parametrize(
    "times", [[np.pi / 8], [-np.pi / 4], [2.9], [0.3, -np.pi / 8], [np.pi / 8, 0.1, 0.2, 0.05]]
)
def test_evolutions_give_each_level_its_phase_and_end_on_the_standard_grid(times):
    chirps, psi, amplitudes = schedule(times), folded_states(5, 4), random_state(8).reshape(4, 2)
    ops, turns = [], num_turns(chirps)
    for i, strengths in enumerate(chirps):
        wires = turned(MODE, turns + num_turns(chirps[:i]))
        ops.append(SignedEvolution(wires=wires, control=Wires([5]), strengths=strengths))
    n = np.arange(4)[:, None]
    expected = psi @ (
        amplitudes * 1j ** (n * turns) * np.exp(-1j * sum(times) * (n + 0.5) * [1, -1])
    )
    state = run(ops, (psi @ amplitudes).ravel(), [*turned(MODE, turns), 5])
    assert_close(state, expected.ravel(), 1e-7)


@pytest.mark.parametrize(("g", "r"), [(3, 1), (4, 2), (5, 2), (5, 3), (6, 4), (7, 6)])
def test_seed_has_the_parity_of_its_level_and_a_real_overlap_in_range(g, r):
    index, flag, wires = Wires(range(g, g + r)), Wires([g + r]), Wires(range(g))[::-1]
    op = OrbitSeed(wires=wires, index=index, flag=flag, angle=NONE, scratch=NONE)
    state = run([op], np.full(2**r, 2 ** (-r / 2)), index, g + r + 1).reshape(2**g, 2**r, 2)
    seeds = 2 ** (r / 2) * state[..., 0]
    assert_close(seeds.imag, np.zeros(seeds.shape))
    assert_close(seeds[::2], seeds[1::2] * (-1) ** np.arange(2**r))
    overlaps = np.sum(folded_states(g, 2**r, FILTER_SCALE) * seeds, axis=0)
    assert_close(overlaps / OVERLAP, np.ones(2**r), TOLERANCE)


@pytest.mark.parametrize(("g", "r", "b"), [(2, 1, 2), (4, 4, 4), (5, 4, 5), (6, 5, 6)])
def test_box_is_the_same_with_scratch(g, r, b):
    index, amplitudes = Wires(range(b - 1, b - 1 + r)), random_state(2**r)
    sizes = [2 ** (min(g, (g + n.bit_length() + 1) // 2) - 1) for n in range(2**r)]
    expected = (np.arange(2 ** (b - 1))[:, None] < sizes) * amplitudes / np.sqrt(sizes)
    for scratch in (NONE, Wires(range(b - 1 + r, b - 1 + 2 * r))):
        op = SeedBox(wires=Wires(range(b - 1)), index=index, scratch=scratch, grid=g)
        assert_close(run([op], amplitudes, index, b - 1 + 2 * r), zeros_after(expected.ravel(), r))


def test_damping_turns_by_the_angle_in_its_register():
    op = HalfDamping(wires=Wires([3]), index=Wires([4]), angle=Wires([2, 1, 0]), grid=5)
    half, amplitudes = DAMPING_UNIT * np.arange(8) / 2, random_state(8)
    expected = amplitudes[:, None] * np.c_[np.cos(half), np.sin(half)]
    assert_close(run([op], amplitudes, range(3), 5), zeros_after(expected.ravel(), 1))


@pytest.mark.parametrize("num_bits", [5, 6])
def test_filter_passes_the_level_of_the_index_alone(num_bits):
    amplitudes = random_state(32).reshape(8, 4) * (np.add.outer(range(8), range(4)) % 2 == 0)
    amplitudes /= np.linalg.norm(amplitudes)
    turns = num_turns(filter_schedule(5, num_bits))
    op = LevelFilter(wires=turned(MODE, turns), index=INDEX, bits=Wires(range(7, 7 + num_bits)))
    start = (folded_states(5, 8, FILTER_SCALE) @ amplitudes).ravel()
    state = run([op], start, turned(MODE, turns) + INDEX, 7 + num_bits)
    expected = folded_states(5, 4) * np.diag(amplitudes) * 1j ** (turns * np.arange(4))
    assert_close(state.reshape(32, 4, -1)[..., 0], expected, 1e-5)


@pytest.mark.parametrize("r", range(1, 7))
def test_erasure(r):
    psi, amplitudes = hermite_states(7, 2**r), random_state(2**r)
    op = IndexErasure(wires=Wires(range(7)), index=Wires(range(7, 7 + r)))
    state = run([op], (psi * amplitudes).ravel(), range(7 + r))
    assert_close(state, zeros_after(psi @ amplitudes, r), 1e-5)


@pytest.mark.parametrize("degree", range(3, phase_factors.MAX_DEGREE + 1, 4))
def test_phases_amplify_every_overlap_to_plus_one(degree):
    angles, phase = phase_factors.reflection_angles(degree)
    a = OVERLAP * np.linspace(1 - TOLERANCE, 1 + TOLERANCE, 300)
    good, bad = a, np.sqrt(1 - a**2)
    for angle in angles:
        good = good * np.exp(1j * angle)
        good, bad = a * good + np.sqrt(1 - a**2) * bad, np.sqrt(1 - a**2) * good - a * bad
    error = np.hypot(abs(good * np.exp(1j * phase) - 1), abs(bad)).max()
    assert error <= phase_factors.amplification_error(degree) <= 1.05 * error


@pytest.mark.parametrize("num_bits", [5, 6, 7, 8])
def test_amplification(num_bits):
    bits = Wires(range(8, 8 + num_bits))
    op = FixedPointAmplification(
        wires=MODE, index=INDEX, flag=FLAG, bits=bits, scratch=NONE, degree=3
    )
    expected = zeros_after((PSI * AMPLITUDES).ravel(), 1 + num_bits)
    assert np.linalg.norm(run([op], AMPLITUDES, INDEX, 8 + num_bits) - expected) < 0.01


@pytest.mark.parametrize("scratch", [NONE, Wires(range(4, 7))])
def test_zero_phase(scratch):
    state = random_state(16)
    op = ZeroPhase(wires=Wires(range(4)), scratch=scratch, angle=0.7)
    expected = np.r_[np.exp(0.7j) * state[0], state[1:]]
    assert_close(run([op], state, range(4), 7), zeros_after(expected, 3))


@pytest.mark.parametrize(
    "op",
    [
        FoldedChirp(wires=MODE, control=FLAG, strength=0.3),
        SignedEvolution(wires=MODE, control=FLAG, strengths=(0.3, 0.2, 0.1)),
        ZeroPhase(wires=MODE, scratch=NONE, angle=0.7),
        ZeroPhase(wires=INDEX, scratch=FLAG, angle=0.7),
        SeedBox(wires=MODE[:3], index=INDEX, scratch=FLAG, grid=5),
        SeedAngle(wires=MODE[:3], index=INDEX, sign=FLAG, scratch=NONE, grid=5),
        DampingLookup(wires=INDEX, scratch=Wires(range(7, 18)), grid=5),
        HalfDamping(wires=FLAG, index=INDEX, angle=MODE, grid=5),
        OrbitSeed(wires=MODE, index=INDEX, flag=FLAG, angle=NONE, scratch=NONE),
        LevelFilter(wires=MODE, index=INDEX, bits=Wires(range(7, 14))),
        IndexErasure(wires=MODE, index=INDEX),
        FixedPointAmplification(
            wires=MODE, index=INDEX, flag=FLAG, bits=Wires(range(8, 13)), scratch=NONE, degree=3
        ),
    ],
    ids=lambda op: op.name,
)
def test_assert_valid(op):
    qp.ops.functions.assert_valid(op)
