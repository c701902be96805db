# The public names. Editors read this list, and __init__.py loads each name from it on first use.

from .blocks.fourier import CenteredQFT as CenteredQFT
from .blocks.phase_layer import PhaseLayer as PhaseLayer
from .blocks.subtractor import Subtractor as Subtractor
from .classical.fitting import estimate_order as estimate_order
from .classical.functions import kravchuk_functions as kravchuk_functions
from .classical.moments import inverse_kravchuk_moments as inverse_kravchuk_moments
from .classical.moments import kravchuk_moments as kravchuk_moments
from .classical.plots import plot_husimi as plot_husimi
from .classical.plots import plot_kravchuk_functions as plot_kravchuk_functions
from .classical.plots import plot_order_sweep as plot_order_sweep
from .classical.spin import spin_rotate as spin_rotate
from .classical.spin import wigner_D as wigner_D
from .classical.transform import kravchuk_matrix as kravchuk_matrix
from .classical.transform import kravchuk_transform as kravchuk_transform
from .layers.embedding import KravchukEmbedding as KravchukEmbedding
from .layers.filter import KravchukFilter as KravchukFilter
from .layers.moments import KravchukMoments as KravchukMoments
from .layers.separable import SeparableQKT as SeparableQKT
from .observables.spin import spin_observable as spin_observable
from .photons.beamsplitter import FockBeamsplitter as FockBeamsplitter
from .resources.estimate import ResourceEstimate as ResourceEstimate
from .resources.estimate import estimate_resources as estimate_resources
from .spins.coherent import SpinCoherentState as SpinCoherentState
from .spins.dicke import DickeEncoding as DickeEncoding
from .spins.rotation import SpinRotation as SpinRotation
from .spins.twist import SpinTwist as SpinTwist
from .transforms.fractional import FractionalQKT as FractionalQKT
from .transforms.leakage import leakage as leakage
from .transforms.planning import num_work_wires as num_work_wires
from .transforms.planning import shear_times as shear_times
from .transforms.qht import QHT as QHT
from .transforms.qkt import QKT as QKT

__version__: str
