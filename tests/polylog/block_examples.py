"""Small blocks for ``test_every_block.py``, which finds the others among their steps."""

from pennylane.wires import Wires

from qkt_pl import QHT, FractionalQKT
from qkt_pl._stored import polylog as stored
from qkt_pl.polylog.amplification import FixedPointAmplification
from qkt_pl.polylog.box import SeedBox
from qkt_pl.polylog.damping import HalfDamping
from qkt_pl.polylog.seed_angle import SeedAngle
from qkt_pl.polylog.zero_phase import ZeroPhase

MODE, INDEX, FLAG, NONE = Wires(range(5)), Wires([5, 6]), Wires([7]), Wires([])
SCRATCH = Wires(range(8, 120))

EXAMPLES = [
    QHT(range(4), 2, method="polylog", work_wires=range(4, 10), eps=0.3),
    QHT(range(4), 2, method="polylog", work_wires=range(4, 90), eps=0.3),
    FractionalQKT(1.3, [0, 1], 2, method="fault-tolerant", work_wires=range(2, 130), eps=0.9),
    # The form with additions as on a wide mode: with classes, and three rounds.
    FixedPointAmplification(
        MODE[:3], INDEX, FLAG, SCRATCH[:3], SCRATCH[11:], 7, ramp=SCRATCH[3:11]
    ),
    ZeroPhase(wires=INDEX, scratch=FLAG, angle=0.7),
    SeedBox(wires=MODE[:3], index=INDEX, scratch=FLAG, grid=5),
    SeedAngle(wires=MODE[:3], index=INDEX, sign=FLAG, scratch=SCRATCH, grid=5),
    HalfDamping(wires=FLAG, index=INDEX, angle=MODE, grid=5),
    stored.EnergyFilter(wires=MODE[:3], index=INDEX, bits=FLAG),
    stored.SeedState(wires=MODE, index=INDEX, flag=FLAG, scratch=NONE),
    stored.SeedState(wires=MODE, index=INDEX, flag=FLAG, scratch=SCRATCH),
]
