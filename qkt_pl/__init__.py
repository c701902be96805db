"""The quantum Kravchuk transform as a differentiable PennyLane operation.

The names below are the public interface. The subpackages are internal.
"""

from . import _stored
from .blocks.fourier import CenteredQFT
from .blocks.phase_layer import PhaseLayer
from .blocks.subtractor import Subtractor
from .classical.fitting import estimate_order
from .classical.functions import kravchuk_functions
from .classical.moments import inverse_kravchuk_moments, kravchuk_moments
from .classical.plots import plot_husimi, plot_kravchuk_functions, plot_order_sweep
from .classical.spin import spin_rotate, wigner_D
from .classical.transform import kravchuk_matrix, kravchuk_transform
from .layers.embedding import KravchukEmbedding, SeparableQKT
from .layers.filter import KravchukFilter
from .layers.moments import KravchukMoments
from .observables.spin import spin_observable
from .photons.beamsplitter import FockBeamsplitter
from .resources.estimate import ResourceEstimate, estimate_resources
from .spins.coherent import SpinCoherentState
from .spins.dicke import DickeEncoding
from .spins.rotation import SpinRotation
from .spins.twist import SpinTwist
from .transforms.fractional import FractionalQKT
from .transforms.leakage import leakage
from .transforms.planning import num_work_wires, shear_times
from .transforms.qht import QHT
from .transforms.qkt import QKT

__version__ = "0.3.0"

__all__ = [
    "QHT",
    "QKT",
    "CenteredQFT",
    "DickeEncoding",
    "FockBeamsplitter",
    "FractionalQKT",
    "KravchukEmbedding",
    "KravchukFilter",
    "KravchukMoments",
    "PhaseLayer",
    "ResourceEstimate",
    "SeparableQKT",
    "SpinCoherentState",
    "SpinRotation",
    "SpinTwist",
    "Subtractor",
    "estimate_order",
    "estimate_resources",
    "inverse_kravchuk_moments",
    "kravchuk_functions",
    "kravchuk_matrix",
    "kravchuk_moments",
    "kravchuk_transform",
    "leakage",
    "num_work_wires",
    "plot_husimi",
    "plot_kravchuk_functions",
    "plot_order_sweep",
    "shear_times",
    "spin_observable",
    "spin_rotate",
    "wigner_D",
]
