"""The observable for amplitude outside the space of a signal or a spin."""

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import WiresLike

from ..blocks.index_phases import runs
from ..operators import registers
from ..operators.recording import unqueued
from ..operators.workarounds.catalyst import InlinedMultiple
from ..operators.workarounds.projectors import BitProjector, DiagonalProjector


@unqueued()
def leakage(
    wires: WiresLike, work_wires: WiresLike | None = None, N: int | None = None
) -> Operator:
    """Return the projector onto states with a work wire set, or with the register above N.

    Its expectation value after ``QKT`` is the probability that has leaked out of the grid. That is
    nearly zero if the shear times are those of a Kravchuk transform. It is differentiable by every
    method, so it can serve as a penalty in training.

    Without work wires it is the projector onto the padding. Add a multiple of it to the Hamiltonian
    of a spin j, with N = 2j, to keep a search for the ground state among the spin's states.

    Args:
        wires: the wires of the signal or the spin, top bit first.
        work_wires: the work wires, if there are any. A bare number here is a wire, and not N.
        N: the last grid point. None means the largest that fits on ``wires``.

    Example:
        >>> from qkt_pl import QKT
        >>> @qp.qnode(qp.device("lightning.qubit"))
        ... def circuit(t1, t2):
        ...     QKT(t1, t2, [0, 1], range(2, 10))
        ...     return qp.expval(leakage([0, 1], range(2, 10)))
        >>> round(float(circuit(0.2, 0.6)), 3)
        0.057
        >>> qp.eigvals(leakage(range(3), N=4))
        array([0., 0., 0., 0., 0., 1., 1., 1.])
    """
    wires = registers.register("wires", wires)
    work_wires = registers.register("work_wires", work_wires, minimum=0)
    registers.disjoint(wires=wires, work_wires=work_wires)
    N = registers.grid_size(N, wires)
    if not work_wires and 2 ** len(wires) == N + 1:
        # No state leaks. As I - I it would leave a reversed Hadamard gradient no term to measure.
        return DiagonalProjector(*(InlinedMultiple(0.0, qp.Z([wire])) for wire in wires))
    terms = [qp.prod(*(qp.Identity([wire]) for wire in work_wires[:1] or wires))]
    for _, leading_bits in runs(N, len(wires)):
        pattern = [*zip(wires, leading_bits, strict=False), *((wire, 0) for wire in work_wires)]
        # One projector for each wire, since lightning makes a dense matrix of a wider one.
        factors = [BitProjector.onto(bit, wire) for wire, bit in pattern]
        terms.append(InlinedMultiple(-1.0, qp.prod(*factors)))
    return DiagonalProjector(*terms)
