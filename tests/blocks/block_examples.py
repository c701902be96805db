"""Small blocks for ``test_every_block.py``, which finds the others among their steps."""

import pennylane as qp
from pennylane.wires import Wires

import qkt_pl as qk
from qkt_pl.blocks.exact_rotation import ExactRotation
from qkt_pl.blocks.index_phases import IndexPhases
from qkt_pl.blocks.kravchuk_basis import KravchukBasis
from qkt_pl.blocks.levels import QuarterTurn
from qkt_pl.blocks.phases import DiagonalPhases
from qkt_pl.blocks.reversal import GridReversal
from qkt_pl.photons.mode_swap import ModeSwap

THREE = Wires(range(3))
COARSE = {"method": "oscillator", "work_wires": [2, 3, 4], "eps": 0.9}
Jx, Jz = (qk.spin_observable([0, 1], 1, axis) for axis in "xz")

EXAMPLES = [
    qk.QKT(0.2, 0.5, [0, 1], range(2, 6), N=2),
    *(qk.FractionalQKT(0.3, range(N.bit_length()), N) for N in (2, 3, 4, 6, 7, 40)),
    *(qk.FractionalQKT(order, THREE, N) for order in (1, 2, 3) for N in (5, 7)),
    qk.FractionalQKT(0.3, THREE, 3),
    qk.FractionalQKT(1.3, [0], **COARSE),
    *(qk.PhaseLayer(0.4, [0, 1], [2, 3], phases=phases) for phases in ("diagonal", "rotations")),
    qk.KravchukFilter(0.3, [0.1, -0.7, 0.4], [0, 1], 2),
    qk.KravchukMoments(0.3, THREE, 4),
    qk.SeparableQKT([0.3, 0.8], THREE, sizes=(3, 2)),
    *(qk.SpinRotation(0.4, THREE, 2, axis) for axis in ("y", "z", (1, -2, 3))),
    qk.SpinRotation(0.4, [0], 0.5, "y", **COARSE),
    qk.SpinTwist(0.4, THREE, 2.5, (1, -2, 3)),
    qk.SpinCoherentState(1.1, -0.7, THREE, 2),
    qk.DickeEncoding(range(4), 3),
    qk.FockBeamsplitter(0.4, 0.9, [0, 1], [2, 3]),
    qk.FockBeamsplitter(2.1, 0.9, [0], [1], **COARSE),
    qp.evolve(Jx + Jz**2, 0.4),
    qp.evolve(Jx + qk.spin_observable([2], 0.5, "y"), 0.4),
    *(KravchukBasis(wires=THREE, N=N) for N in (5, 7)),
    *(QuarterTurn(wires=Wires(range(N.bit_length())), N=N) for N in (2, 5, 7)),
    *(GridReversal(1.0, THREE, N) for N in (5, 7)),
    ExactRotation(wires=Wires([0]), gate="RY", steps=3),
    IndexPhases(0.4, THREE, 5),
    DiagonalPhases(0.4, THREE, (0, 0, 1, 1, 5, 5, 2, 7)),
    ModeSwap(1.0, Wires([0, 1]), Wires([2, 3])),
]
