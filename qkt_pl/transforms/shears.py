"""Steps 2 to 4 of the paper's circuit: a beam splitter on two registers of occupation numbers.

With t1 = tan(theta/2) and t2 = sin(theta) it is exp(i theta (a b† + a† b)).
"""

import functools
from collections.abc import Callable

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires

from .._tensors import Tensor
from ..blocks.fourier import CenteredQFT
from ..blocks.phase_layer import PhaseLayer
from ..operators import Circuit, Counts, adjoint_rep
from ..polylog.additions.added_fourier import AddedQFT
from ..polylog.additions.ramp import PhaseRamp
from ..polylog.additions.summed_shear import SummedShear
from .planning import FAULT_TOLERANT, POLYLOG_FORMS, hermite_plan, hermite_share
from .qht import QHT, check_mode

# The steps whose product is the identity, so that they need no control.
CONSTANT_STEPS = (QHT, CenteredQFT, PhaseRamp, AddedQFT)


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
    shear: Callable[..., Operator]
    if hermite == FAULT_TOLERANT:
        idle = work_wires[-_num_idle(len(first), N, eps) :]
        ramp, scratch = idle[: len(first) + 1], idle[len(first) + 1 :]
        fouriers = [PhaseRamp(ramp), *(AddedQFT(mode, ramp, scratch) for mode in (first, second))]
        undone, shear = fouriers[::-1], functools.partial(SummedShear, scratch=scratch)
    else:
        fouriers = [CenteredQFT(mode, swaps=False) for mode in (first, second)]
        undone, shear = fouriers, functools.partial(PhaseLayer, phases=phases)

    yield from hermites
    # Hermite functions are their own Fourier transforms, up to a phase common to all states of one
    # total. So the modes already hold momenta, which saves four of eight transforms.
    yield shear(t1, first, second)
    yield from fouriers
    yield shear(t2, first[::-1], second[::-1])
    yield from map(qp.adjoint, undone)
    yield shear(t1, first, second)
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
    if hermite == FAULT_TOLERANT:
        ramp = PhaseRamp.rep(num_wires=g + 1)
        yield from [(ramp, 1), (adjoint_rep(ramp), 1)]
        fourier = AddedQFT.rep(num_wires=g, num_ramp=g + 1)
        shear = SummedShear.rep(num_wires=g, num_scratch=_num_idle(g, N, eps) - g - 1)
    else:
        fourier = CenteredQFT.rep(num_wires=g, swaps=False)
        shear = PhaseLayer.rep(num_wires=g, num_other_wires=g, phases=phases)
    for block in (transform, fourier):
        yield from [(block, 2), (adjoint_rep(block), 2)]
    yield shear, 3


def _num_idle(g: int, N: int, eps: float) -> int:
    """Count the last work wires, which a fault-tolerant Hermite transform leaves exactly at zero.

    Its error stays on the others, where an AND could not be undone by measuring.
    """
    plan = hermite_plan(g, N + 1, hermite_share(eps), FAULT_TOLERANT)
    return plan.ramp_bits + plan.num_scratch


def _hermite_eps(hermite: str, eps: float) -> float:
    """The exact transform has no use for a share, which could fall below the least eps."""
    return hermite_share(eps) if hermite in POLYLOG_FORMS else 1e-6
