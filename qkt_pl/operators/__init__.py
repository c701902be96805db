"""The base classes of our operations, and all that makes PennyLane treat them rightly.

Importing any operation imports this package, and so installs the patches that it needs.
"""

from . import version  # first, since on another PennyLane the imports below may fail

# isort: split
from . import estimator, patches
