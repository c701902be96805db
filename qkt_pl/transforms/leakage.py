"""The observable for amplitude that ``QKT`` leaves outside the signal's space."""

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import WiresLike

from .. import _checks
from ..blocks.index_phases import runs


@qp.QueuingManager.stop_recording()
def leakage(wires: WiresLike, work_wires: WiresLike, N: int | None = None) -> Operator:
    """Return the projector onto states with a work wire set, or with the signal above N.

    Its expectation value after ``QKT`` is the probability that has leaked out of the grid. That is
    nearly zero if the shear times are those of a Kravchuk transform. It is differentiable by every
    method, so it can serve as a penalty in training.

    Args:
        wires: the signal wires of the ``QKT``.
        work_wires: its work wires.
        N: its last grid point. None means the largest that fits on ``wires``.

    Example:
        >>> from qkt_pl import QKT
        >>> @qp.qnode(qp.device("lightning.qubit"))
        ... def circuit(t1, t2):
        ...     QKT(t1, t2, [0, 1], range(2, 10))
        ...     return qp.expval(leakage([0, 1], range(2, 10)))
        >>> round(float(circuit(0.2, 0.6)), 3)
        0.057
    """
    wires = _checks.register("wires", wires)
    work_wires = _checks.register("work_wires", work_wires)
    _checks.disjoint(wires=wires, work_wires=work_wires)
    observable = qp.Identity(work_wires[0])
    for _, leading_bits in runs(_checks.grid_size(N, wires), len(wires)):
        pattern = [*zip(wires, leading_bits, strict=False), *((wire, 0) for wire in work_wires)]
        # One projector for each wire, since lightning makes a dense matrix of a wider one.
        observable -= qp.prod(*(qp.Projector([bit], [wire]) for wire, bit in pattern))
    return observable
