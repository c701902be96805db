"""The quantum Hermite transform."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from ..blocks.real_unitary import RealUnitary, Recipe, dense_matrix
from ..classical.oscillator import fewest_wires, hermite_isometry
from ..operators import Block, Circuit, Counts, check_dense, check_matrix_fits, registers
from ..polylog import hermite
from ..polylog import plan as polylog
from ..polylog.additions.ramp import PhaseRamp
from ..synthesis import isometry
from ..synthesis.gates import Gate
from .planning import POLYLOG_FORMS, hermite_plan, hermite_share

HERMITE_METHODS = ("exact", *POLYLOG_FORMS)


@dataclass(frozen=True)
class _HermiteBasis(Recipe):
    """The Hermite isometry, completed in the way that takes the fewest gates."""

    levels: int

    def asked(self) -> str:
        return f"A mode of wires and work_wires, with N + 1 = levels={self.levels},"

    def _stages(self) -> isometry.Stages:
        return isometry.factor(hermite_isometry(self.num_wires, self.levels))

    def matrix(self) -> np.ndarray:
        return isometry.completion(self._stages())

    def gates(self) -> list[Gate]:
        if self.counts() == super().counts():
            return super().gates()
        return isometry.isometry_gates(self._stages())

    def counts(self) -> Counter[str]:
        """On the smallest modes, the synthesis of the whole matrix beats that of the isometry."""
        in_stages = isometry.isometry_counts(self.num_wires, self.levels)
        return min(in_stages, super().counts(), key=lambda gates: gates["CNOT"])


def check_mode(num_wires: int, method: str, eps: float, asked: str = "") -> None:
    """Refuse a mode too large for a dense matrix, or for gate angles in double precision."""
    if method == "exact":
        check_dense(num_wires, "the dense Hermite transform", "Use 'polylog' instead.", asked)
    elif (floor := 2.0 ** (num_wires - 48)) > eps:
        raise ValueError(
            f"{asked or 'The mode'} has {num_wires} wires, whose gate angles round by {floor:.3g}, "
            f"more than its share {eps:.3g} of eps. Loosen eps, or use estimate_resources."
        )


class QHT(Block):
    r"""The quantum Hermite transform, :math:`|n\rangle \mapsto |\psi_n\rangle` for n < ``levels``.

    .. math:: |\psi_n\rangle \propto \sum_j \psi_n(x_j) |j\rangle,
        \qquad x_j = (j - 2^{g-1}) \sqrt{2\pi/2^g}

    It turns the number n into the n-th wave function of a harmonic oscillator, sampled on the grid
    of one mode. Higher inputs go to unspecified states.

    Args:
        wires: the g wires of the mode, top bit first.
        levels: how many Hermite functions are needed. About 0.78 * 2^g fit on the grid.
        method: ``"exact"`` is a dense matrix, whose columns are the orthonormal vectors nearest to
            the samples. ``"polylog"`` is the circuit of Jain et al., arXiv:2510.04929, whose gates
            grow only as a power of g. ``"fault-tolerant"`` is that circuit with far fewer T gates,
            on more wires than any simulator can hold.
        work_wires: wires at zero for those two, as many as ``QHT.num_work_wires`` says.
        eps: the bound on their operator-norm error.

    Example:
        >>> qp.matrix(QHT(range(3), levels=2))[:, 0].real.round(2)
        array([0.  , 0.02, 0.15, 0.48, 0.71, 0.48, 0.15, 0.02])
    """

    stage = "Hermite transforms"
    cancelling = (PhaseRamp,)
    orders_wires = True

    def __init__(
        self,
        wires: WiresLike,
        levels: int,
        *,
        method: str = "exact",
        work_wires: WiresLike | None = None,
        eps: float = 1e-6,
    ) -> None:
        wires, levels = registers.register("wires", wires), _checks.integer("levels", levels)
        work_wires = registers.register("work_wires", work_wires, minimum=0)
        registers.disjoint(wires=wires, work_wires=work_wires)
        eps = _checks.tolerance(eps)
        if _checks.option("method", method, HERMITE_METHODS) in POLYLOG_FORMS:
            needed = self.num_work_wires(len(wires), levels, eps, method=method)
            registers.enough_work_wires(work_wires, needed, f"levels={levels} at eps={eps:g}")
        else:
            registers.register(f"wires, for levels={levels},", wires, minimum=fewest_wires(levels))
            work_wires = Wires([])
        super().__init__(wires=wires, levels=levels, method=method, work_wires=work_wires, eps=eps)

    @staticmethod
    def num_work_wires(
        num_wires: int,
        levels: int,
        eps: float = 1e-6,
        *,
        arithmetic: bool = False,
        method: str = "polylog",
    ) -> int:
        """Return the fewest work wires that the transform needs on a mode of ``num_wires``.

        ``method`` is ``"polylog"`` or ``"fault-tolerant"``. With ``arithmetic``, return enough that
        the seed's angle is computed and never looked up, as it always is in the second.
        """
        method = _checks.option("method", method, POLYLOG_FORMS)
        eps = _checks.tolerance(eps, minimum=hermite_share(polylog.MIN_EPS))
        needed = polylog.wires_for_levels(_checks.integer("levels", levels), eps)
        if _checks.integer("num_wires", num_wires) < needed:
            raise ValueError(
                f"eps={eps:g} is out of reach for levels={levels} on {num_wires} wires. "
                f"Pass {needed} wires, or loosen eps."
            )
        plan = hermite_plan(num_wires, levels, eps, method)
        return plan.all_work_wires if arithmetic else plan.fewest_work_wires

    @staticmethod
    def circuit(wires: Wires, levels: int, method: str, work_wires: Wires, eps: float) -> Circuit:
        check_mode(len(wires), method, eps)  # not before, so that a mode of any size can be counted
        if method == "exact":
            yield RealUnitary.of(_HermiteBasis(len(wires), levels), wires)
            return
        yield from hermite.circuit(hermite_plan(len(wires), levels, eps, method), wires, work_wires)

    @staticmethod
    def counts(num_wires: int, levels: int, method: str, num_work_wires: int, eps: float) -> Counts:
        if method == "exact":
            yield qp.resource_rep(RealUnitary, recipe=_HermiteBasis(num_wires, levels)), 1
            return
        yield from hermite.counts(hermite_plan(num_wires, levels, eps, method), num_work_wires)

    @property
    def has_matrix(self) -> bool:
        return self.hyperparameters["method"] == "exact"

    def matrix(self, wire_order: WiresLike | None = None) -> Any:
        if not self.has_matrix:
            raise qp.operation.MatrixUndefinedError
        recipe = _HermiteBasis(len(self.wires), self.hyperparameters["levels"])
        remedy = "Run the circuit on a device, which needs no such matrix."
        check_matrix_fits(Wires(wire_order or self.wires), "QHT", remedy)
        return qp.math.expand_matrix(dense_matrix(recipe, False).copy(), self.wires, wire_order)
