"""The base classes of our operations, and all that makes PennyLane treat them rightly.

Importing any operation imports this package, and so installs the patches that it needs.
"""

from .workarounds import version  # first, since on another PennyLane the imports below may fail

# isort: split
from . import patches
from .block import Block, Composite, reps_of
from .checks import registers
from .checks.matrices import check_dense, check_matrix_fits
from .counts import estimator
from .evolution import TimeEvolution, Transform
from .operation import ORIGIN, Counts, adjoint_rep, tally
from .phase_block import PhaseBlock
from .recording import Circuit, collect, unrecorded
