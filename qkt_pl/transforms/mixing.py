"""Steps 2 to 4 of the paper's circuit: a beam splitter on two registers of occupation numbers.

With t1 = tan(theta/2) and t2 = sin(theta) it is exp(i theta (a b† + a† b)).
"""

import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..blocks.fourier import CenteredQFT
from ..blocks.phase_layer import PhaseLayer
from ..operators import Circuit, Counts, adjoint_rep
from .planning import hermite_share
from .qht import QHT, check_mode

# The steps whose product is the identity, so that they need no control.
CONSTANT_STEPS = (QHT, CenteredQFT)


def circuit(
    t1: Tensor,
    t2: Tensor,
    first: Wires,
    second: Wires,
    work_wires: Wires,
    N: int,
    phases: str,
    hermite: str,
    eps: float,
) -> Circuit:
    """Yield the three shears of two modes with up to N quanta, between Hermite transforms."""
    check_mode(len(first), hermite, hermite_share(eps), f"For N={N} and its work_wires, each mode")
    options = {"method": hermite, "work_wires": work_wires, "eps": _hermite_eps(hermite, eps)}
    hermites = [QHT(mode, N + 1, **options) for mode in (first, second)]
    fouriers = [CenteredQFT(mode, swaps=False) for mode in (first, second)]

    yield from hermites
    # Hermite functions are their own Fourier transforms, up to a phase common to all states of one
    # total. So the modes already hold momenta, which saves four of eight transforms.
    yield PhaseLayer(t1, first, second, phases=phases)
    yield from fouriers
    yield PhaseLayer(t2, first[::-1], second[::-1], phases=phases)
    yield from map(qp.adjoint, fouriers)
    yield PhaseLayer(t1, first, second, phases=phases)
    yield from map(qp.adjoint, hermites)


def counts(g: int, num_work_wires: int, N: int, phases: str, hermite: str, eps: float) -> Counts:
    """Count the operators of ``circuit``, for modes of g wires."""
    transform = QHT.rep(
        num_wires=g,
        levels=N + 1,
        method=hermite,
        num_work_wires=num_work_wires,
        eps=_hermite_eps(hermite, eps),
    )
    for block in (transform, CenteredQFT.rep(num_wires=g, swaps=False)):
        yield from [(block, 2), (adjoint_rep(block), 2)]
    yield PhaseLayer.rep(num_wires=g, num_other_wires=g, phases=phases), 3


def _hermite_eps(hermite: str, eps: float) -> float:
    """The exact transform has no use for a share, which could fall below the least eps."""
    return hermite_share(eps) if hermite == "polylog" else 1e-6
