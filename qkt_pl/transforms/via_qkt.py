"""The methods with shears: K(a) is a reversal, or none, and a ``QKT`` of order <= 1.

Beyond order 1 the shears stretch a state off the grid.
"""

import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor, double, nearest_multiple
from ..blocks.reversal import GridReversal
from ..operators import Circuit, Counts
from ..polylog.additions.grid_adders import AddedReversal
from .planning import POLYLOG_FORMS, num_work_wires, shear_times, takes_adders
from .qkt import QKT

HERMITE = {"oscillator": "exact"} | {form: form for form in POLYLOG_FORMS}


def _used(available: int, N: int, method: str, eps: float) -> int:
    """Spare work wires would widen the dense modes for nothing, but can serve as scratch."""
    return num_work_wires(N, eps) if method == "oscillator" else available


def circuit(
    order: Tensor, wires: Wires, N: int, method: str, work_wires: Wires, eps: float
) -> Circuit:
    """Yield K(order)."""
    wires = wires[-N.bit_length() :]
    work_wires = work_wires[: _used(len(work_wires), N, method, eps)]
    even = nearest_multiple(double(order), 2)
    switch = qp.math.abs(even - nearest_multiple(even, 4)) / 2
    if takes_adders(N, method):
        yield AddedReversal(switch, wires, work_wires[::-1], N)  # the last are exactly at zero
    else:
        yield GridReversal(switch, wires, N)
    t1, t2 = shear_times(double(order) - even)
    yield QKT(t1, t2, wires, work_wires, N, phases="rotations", hermite=HERMITE[method], eps=eps)


def counts(N: int, method: str, available: int, eps: float) -> Counts:
    """Count the operators of ``circuit``."""
    sizes = {"num_wires": N.bit_length(), "N": N}
    yield AddedReversal.rep(N=N) if takes_adders(N, method) else GridReversal.rep(**sizes), 1
    options = {"phases": "rotations", "hermite": HERMITE[method], "eps": eps}
    yield QKT.rep(**sizes, num_work_wires=_used(available, N, method, eps), **options), 1
