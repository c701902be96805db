"""The quantum Kravchuk transform as a differentiable PennyLane operation.

Each public name is loaded on first use, so the functions of arrays never import PennyLane. The
subpackages are internal.
"""

import lazy_loader as _lazy_loader

from . import _stored

__version__ = "0.5.0"

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
