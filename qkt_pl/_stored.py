"""The modules that stored operations name, for classes that have moved since."""

import sys

from ._compat import matrix_gates, wire_order
from .resources import estimate

sys.modules["qkt_pl.blocks.diagonal"] = matrix_gates
sys.modules["qkt_pl.blocks.wire_order"] = wire_order
sys.modules["qkt_pl.workflows.resources"] = estimate
