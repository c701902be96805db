"""The whole Hermite transform of a plan, with rotations or with additions to the ramp."""

import pennylane as qp
from pennylane.wires import Wires

from ..operators import Circuit, Counts, adjoint_rep
from .additions.ramp import PhaseRamp
from .amplification import FixedPointAmplification
from .erasure import IndexErasure
from .plan import Plan


def circuit(plan: Plan, wires: Wires, work_wires: Wires) -> Circuit:
    """Yield the transform of the mode on ``wires``."""
    index, rest = work_wires[: plan.index_bits], work_wires[plan.index_bits :]
    flag, bits = rest[:1], rest[1 : 1 + plan.filter_bits]
    ramp = rest[1 + plan.filter_bits :][: plan.ramp_bits]
    scratch = work_wires[plan.num_ancillas :][: plan.scratch_in(len(work_wires))]
    prepare = [PhaseRamp(wires=ramp)] if ramp else []

    for source, target in zip(wires[-len(index) :], index, strict=True):  # move n aside
        yield from [qp.CNOT([source, target]), qp.CNOT([target, source])]
    yield from prepare
    yield FixedPointAmplification(
        wires, index, flag, bits, scratch, plan.degree, ramp=ramp, table_bits=plan.table_bits
    )
    yield IndexErasure(wires, index, ramp=ramp, scratch=scratch)
    yield from map(qp.adjoint, prepare)


def counts(plan: Plan, num_work_wires: int) -> Counts:
    """Count the operators of ``circuit``."""
    sizes = {"num_wires": plan.num_wires, "num_index": plan.index_bits, "num_ramp": plan.ramp_bits}
    amplification = FixedPointAmplification.rep(
        **sizes,
        num_bits=plan.filter_bits,
        num_scratch=plan.scratch_in(num_work_wires),
        degree=plan.degree,
        table_bits=plan.table_bits,
    )
    yield qp.CNOT, 2 * plan.index_bits
    if plan.ramp_bits:
        prepare = PhaseRamp.rep(num_wires=plan.ramp_bits)
        yield from [(prepare, 1), (adjoint_rep(prepare), 1)]
    yield from [(amplification, 1), (IndexErasure.rep(**sizes), 1)]
