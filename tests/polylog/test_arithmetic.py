"""The real gates of the seed's angle and of the damping's table, bit by bit."""

import numpy as np
import pytest
from pennylane.wires import Wires

from qkt_pl.polylog.angle_program import angle_program, box_wires
from qkt_pl.polylog.damping import DAMPING_UNIT, DampingLookup, damping_angles, damping_classes
from qkt_pl.polylog.seed_angle import SeedAngle
from tests.polylog.bitwise import run_bits, wkb_angle
from tests.reference import assert_close


def run_oracle(g, r, n, magnitude, sign, arithmetic=True):
    """Return the angle, after checking that every bit is back as it was."""
    b = box_wires(g, r)
    scratch = Wires(range(b + r, b + r + arithmetic * angle_program(g, r).num_scratch))
    registers = {"sign": Wires([0]), "wires": Wires(range(1, b)), "index": Wires(range(b, b + r))}
    oracle = SeedAngle(**registers, scratch=scratch, grid=g)
    changed, phase = run_bits([oracle], *zip(registers.values(), (sign, magnitude, n), strict=True))
    assert not changed.any()
    return phase * (-1) ** sign


@pytest.mark.parametrize(
    ("g", "r"), [(5, 2), (7, 5), (12, 10), (12, 11), (16, 14), (22, 20), (22, 21), (30, 3)]
)
def test_gates_give_the_wkb_angle(g, r):
    random, spacing = np.random.default_rng(r), np.sqrt(6.4 / 2**g)
    edges = np.repeat([0, 1, 2 ** (r - 1) - 1, 2 ** (r - 1), 2**r - 1], 4)
    n = np.r_[edges, random.integers(0, 2**r, 300), 2 ** random.integers(0, r, 100)]
    depth = np.r_[np.tile([0, 0.5, 0.9, 1], 5), random.random(400)]
    largest = 2 ** (box_wires(g, r) - 1) - 1
    magnitude = np.minimum(depth * np.sqrt(2 * n + 1) / spacing, largest).astype(int)
    magnitude[-10:] = largest  # far outside for a small n: any angle will do, but clean scratch
    phase = run_oracle(g, r, n, magnitude, random.integers(0, 2, len(n)))

    u = (magnitude + 0.5) * spacing / np.sqrt(2 * n + 1)
    inside, u = u <= 1, np.minimum(u, 1)
    errors = np.angle(np.exp(1j * (phase - wkb_angle(n, u))))
    assert np.sqrt(np.mean(errors[inside] ** 2)) < 0.08
    # The coarse unit of x shows in the last sliver before the turning point, where p is steep.
    assert np.abs(errors[u < 0.999]).max() < 0.35


@pytest.mark.parametrize(("g", "r"), [(2, 1), (3, 1), (5, 2), (6, 3), (8, 4), (10, 3)])
def test_table_and_model_equal_the_arithmetic_on_every_input(g, r):
    size = 2 ** (box_wires(g, r) - 1)
    inputs = np.indices((2, 2**r, size)).reshape(3, -1)[[1, 2, 0]]
    angles = run_oracle(g, r, *inputs)
    assert_close(run_oracle(g, r, *inputs, arithmetic=False), angles)
    modelled = angle_program(g, r).box_angles(np.arange(2**r), size)
    assert_close(np.tile(modelled.ravel(), 2), angles)


@pytest.mark.parametrize(("g", "r"), [(2, 1), (5, 3), (12, 11), (22, 21)])
def test_lookup_writes_the_angle_of_each_class(g, r):
    firsts = np.array(list(damping_classes(g, r)))
    n = np.r_[firsts, firsts[1:] - 1, 2**r - 1, np.random.default_rng(r).integers(0, 2**r, 500)]
    lookup = DampingLookup(wires=Wires(range(r)), scratch=Wires(range(r, 2 * r + 9)), grid=g)
    changed, _ = run_bits([lookup], (range(r), n))
    assert_close(DAMPING_UNIT * 2 ** np.arange(8) @ changed[r : r + 8], damping_angles(g, r, n))
    assert not changed[:r].any()
    assert not changed[r + 8 :].any()
