"""The real gates of the form with additions, bit by bit at the full width of large transforms."""

import functools
from fractions import Fraction

import mpmath
import numpy as np
import pennylane as qp
import pytest
from pennylane.wires import Wires

from qkt_pl import FractionalQKT, num_work_wires
from qkt_pl.operators.wrappers import holds_own, innermost
from qkt_pl.polylog.additions import added_evolution, addition_program
from qkt_pl.polylog.additions.added_phase import AddedPhase, as_terms
from qkt_pl.polylog.additions.addition_program import num_roundings
from qkt_pl.polylog.additions.level_table import level_codes
from qkt_pl.polylog.additions.ramp_plan import roundings
from qkt_pl.polylog.seed_angle import SeedAngle
from qkt_pl.transforms.planning import polylog_plan
from tests.polylog.additions import read, run_paths
from tests.polylog.bitwise import run_bits
from tests.reference import assert_close

EPS, COUNT = 1e-3, 120
SIZES = pytest.mark.parametrize("N", [2047, 2**20])


@functools.cache
def blocks(N):
    """The blocks of a real transform, down to those that add. One of each kind and size."""
    q, found = N.bit_length(), {}
    work = range(q, q + num_work_wires(N, EPS, "fault-tolerant"))
    pending = [FractionalQKT(1.37, range(q), N, method="fault-tolerant", work_wires=work, eps=EPS)]
    leaves = ("AddedPhase", "AddedChirp", "SeedArithmetic", "LevelTable", "SummedShear")
    while pending:
        op = innermost(pending.pop())
        if holds_own(op) and (size := op.rep(**op.resource_params)) not in found:
            found[size] = op
            pending += [] if op.name in leaves else op.decomposition()
    return list(found.values())


def named(N, name):
    found = [op for op in blocks(N) if op.name == name]
    assert found
    return found


def inputs(wires, seed=0):
    """Return the wires and numbers for them: extreme ones in a seeded order, then seeded ones."""
    size, random = 2 ** len(wires), np.random.default_rng(seed)
    extreme = [0, 1, size // 2 - 1, size // 2, size // 3, size - 2, size - 1]
    drawn = random.integers(0, size, COUNT - 56)
    return wires, np.r_[random.permutation(np.repeat(extreme, 8)), drawn]


def phases(op, *numbers):
    """Return the phase factors of a diagonal block. All its other wires must end at zero."""
    bits, amplitudes = run_paths(op, op.arguments.get("ramp", []), *numbers)
    for wires, values in numbers:
        assert (read(bits, wires) == values).all()
        bits[list(wires)] = False
    assert not bits.any()
    return amplitudes


def turns(fractions):
    """Return exp(2 pi i t) for exact numbers t, of which a float would lose the fraction."""
    return np.array([complex(mpmath.expjpi(2 * mpmath.mpf(float(t % 1)))) for t in fractions])


def allowance(op, num_rounded):
    return num_rounded * np.pi / 2 ** len(op.arguments["ramp"])


def chirp_error(op):
    """Return the largest error over the allowance of one rounding for every four bits of x^2."""
    mode, control = inputs(op.arguments["wires"]), inputs(op.arguments["control"], 1)
    g, strengths = len(mode[0]), op.arguments["strengths"]
    signs = 1 - 2 * (control[1][:, None] >> np.arange(len(strengths))[::-1] & 1)
    expected = turns(
        -sum(int(z) * Fraction(s) for z, s in zip(row, strengths, strict=True))
        * Fraction((2 * int(j) + 1 - 2**g) ** 2, 2 ** (g + 3))
        for j, row in zip(mode[1], signs, strict=True)
    )
    error = np.abs(phases(op, mode, control) - expected).max()
    return error / allowance(op, np.ceil((2 * g - 2) / 4))


@pytest.mark.parametrize(("N", "every"), [(2047, 3), (2**20, 8)])
def test_chirps(N, every):
    chirps = sorted(named(N, "AddedChirp"), key=lambda op: op.arguments["strengths"])[::every]
    assert {len(op.arguments["control"]) for op in chirps} == {1, 2}
    errors = list(map(chirp_error, chirps))
    assert 0.2 < max(errors) <= 1


def test_a_chirp_with_a_wrong_sign_or_a_short_ramp_fails(monkeypatch):
    op = next(op for op in named(2047, "AddedChirp") if len(op.arguments["control"]) == 2)
    short = type(op)(**op.arguments | {"ramp": op.arguments["ramp"][:-3]})
    assert chirp_error(op) < 1 < 2**3 * chirp_error(short)  # by the allowance of the whole ramp
    terms = added_evolution._chirp_terms
    monkeypatch.setattr(added_evolution, "_chirp_terms", lambda g, s: terms(g, (s[0], -s[1])))
    assert chirp_error(op) > 1e3


@SIZES
@pytest.mark.parametrize("name", ["HalfGridQFT", "AddedQFT"])
def test_entries_of_the_fourier_transforms(N, name):
    for op in named(N, name):
        wires, j = inputs(op.arguments["wires"])
        bits, entries = run_paths(op, op.arguments["ramp"], (wires, j))
        size, result = 2 ** len(wires), bits[list(wires)]
        if name == "HalfGridQFT":  # unfold
            bits[list(wires)] = np.logical_xor.accumulate(result)
        k, middle = read(bits, wires[::-1]), size - (name == "HalfGridQFT")
        products = (2 * j - middle) * (2 * k - middle) % (4 * size)
        assert_close(entries * np.sqrt(size), np.exp(0.5j * np.pi * products / size))
        assert not np.delete(bits, wires, 0).any()


@pytest.mark.parametrize("N", [2047, pytest.param(2**20, marks=pytest.mark.slow)])
def test_seed_angle_equals_that_of_the_rotations(N):
    [op] = named(N, "SeedAngle")
    names = ("wires", "index", "sign")
    numbers = [inputs(op.arguments[name], seed) for seed, name in enumerate(names)]
    _, angles = run_bits([SeedAngle(**op.arguments | {"ramp": Wires([])})], *numbers)
    [added] = [step for step in op.decomposition() if step.name == "AddedPhase"]
    limit = allowance(op, num_roundings(added.arguments["terms"], len(op.arguments["ramp"])))
    assert limit / 50 < np.abs(phases(op, *numbers) - np.exp(1j * angles)).max() < limit


def polynomial_error(op, seed=0):
    """Return the largest error of an ``AddedPhase``, and its allowance."""
    wires, terms = op.arguments["wires"], op.arguments["terms"]
    values = np.random.default_rng(seed).integers(0, 2, (len(wires), COUNT))
    values[:, :2] = [0, 1]
    angles = sum(
        coefficient * (-1.0) ** values[[parity >> i & 1 == 1 for i in range(len(wires))]].sum(0)
        for coefficient, parity in terms
    )
    numbers = [([wire], row) for wire, row in zip(wires, values, strict=True)]
    error = np.abs(phases(op, *numbers) - np.exp(1j * angles)).max()
    return error, allowance(op, num_roundings(terms, len(op.arguments["ramp"])))


@SIZES
def test_every_other_added_phase(N):
    for op in named(N, "AddedPhase"):
        if len(op.arguments["terms"]) < 100:  # else the seed's angle, which has its own test
            error, limit = polynomial_error(op)
            assert error < limit + 1e-10


@pytest.mark.parametrize("seed", range(12))
def test_drawn_polynomials_with_exact_tiny_and_repeated_terms(seed):
    random = np.random.default_rng(seed)
    b, count = int(random.integers(4, 14)), int(random.integers(1, 30))
    sizes = np.where(random.random(count) < 0.5, np.pi, random.random(count))
    coefficients = random.choice([-1, 1], count) * sizes * 2.0 ** random.integers(-18, 3, count)
    parities = [random.permutation(7)[: random.integers(4)].tolist() for _ in coefficients]
    terms = as_terms(zip(coefficients, parities, strict=True))
    scratch = range(7 + b, 7 + b + addition_program.addition_scratch(b))
    error, limit = polynomial_error(AddedPhase(range(7), range(7, 7 + b), scratch, terms), seed)
    assert error < limit + 1e-10


def test_the_table_writes_the_angle_of_every_level():
    [op], levels = named(2047, "LevelTable"), np.arange(2048)
    index, scratch = op.arguments["wires"], op.arguments["scratch"]
    g, angle_bits = op.arguments["grid"], op.arguments["angle_bits"]
    bits, _ = run_paths(op, [], (index, levels))
    assert (read(bits, scratch[:angle_bits][::-1]) == level_codes(g, 11, angle_bits)).all()
    assert (read(bits, index) == levels).all()
    assert not bits[list(scratch[angle_bits:])].any()


@SIZES
def test_shear(N):
    [op] = named(N, "SummedShear")
    first, second = inputs(op.arguments["wires"]), inputs(op.arguments["other_wires"], 1)
    size, t = 2 ** len(first[0]), Fraction(float(op.data[0]))
    products = (first[1] - size // 2) * (second[1] - size // 2)
    expected = turns(t * Fraction(int(product), size) for product in products)
    assert_close(phases(op, first, second), expected, 1e-8)  # angles of 10^6 in double precision


def test_subtractor_and_reversal():
    N = 2**20
    [subtractor], [reversal] = named(N, "AddedSubtractor"), named(N, "AddedReversal")
    wires, points = inputs(reversal.arguments["wires"])
    bits, _ = run_paths(subtractor, [], (wires, points))
    assert (read(bits, subtractor.arguments["target_wires"]) == (N - points) % 2**21).all()
    assert not np.delete(bits, wires + subtractor.arguments["target_wires"], 0).any()
    bits, amplitudes = run_paths(reversal, [], (wires, points))
    taken = np.abs(amplitudes) > 1e-9  # the paths through its two RX(pi)
    assert taken.sum() > 10
    assert_close(amplitudes[taken], np.ones(taken.sum()))
    assert (read(bits, wires) == (N - points) % 2**21)[taken].all()
    assert not np.delete(bits, wires, 0)[:, taken].any()


def real_roundings(op, known):
    """Count the additions of looked-up numbers in the real decomposition."""
    op = innermost(op)
    if op.name == "AddedPhase":
        exact, _ = addition_program.split_exact(op.arguments["terms"])
        return sum(step.name == "SemiAdder" for step in op.decomposition()) - bool(exact)
    if "ramp" not in op.hyperparameters and op.name != "QHT":
        return 0
    if (size := qp.resource_rep(type(op), **op.resource_params)) not in known:
        known[size] = sum(real_roundings(step, known) for step in op.decomposition())
    return known[size]


@pytest.mark.slow
def test_the_ramp_is_the_shortest_whose_roundings_stay_within_their_share():
    [op], plan = named(2047, "QHT"), polylog_plan(2047, EPS, "fault-tolerant")
    count = real_roundings(op, {})
    assert count == roundings(plan)
    assert EPS / 4.25 / 40 < count * np.pi / 2**plan.ramp_bits <= EPS / 4.25 / 20
