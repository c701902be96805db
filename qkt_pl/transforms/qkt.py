"""The paper's circuit: Algorithm 1 of Guan and Katiyar."""

import warnings
from typing import Any

import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._tensors import Tensor, arctan, double
from ..blocks.common_phase import CommonPhase
from ..blocks.phase_layer import PHASES
from ..blocks.subtractor import Subtractor
from ..classical.oscillator import fewest_wires, grid_error, wires_for_error
from ..operators import Block, Circuit, Counts, adjoint_rep, registers
from ..polylog.additions.grid_adders import AddedSubtractor
from . import shears
from .planning import POLYLOG_FORMS, method_tolerance, mode_wires, polylog_plan, takes_adders
from .qht import HERMITE_METHODS


class _Unchecked(float):
    """An eps that asks for no warning: the default, or that of an operation being rebuilt."""


_DEFAULT_EPS = _Unchecked(1e-6)


class QKT(Block):
    r"""The circuit of Guan and Katiyar: the Kravchuk transform as three shears of two oscillators.

    .. math:: e^{-2iN \arctan t_1}\; V^\dagger\,
        e^{i t_1 p_1 p_2}\, e^{i t_2 x_1 x_2}\, e^{i t_1 p_1 p_2}\, V

    V writes the grid point l into two oscillators, or modes, with l and N - l quanta. Their
    positions are x and their momenta p. ``QKT(*shear_times(a), ...)`` is the transform of order a.
    At other times some amplitude stays on the work wires, which ``leakage`` measures. The input
    must have no amplitude above N.

    Start training at ``shear_times`` of a guess between -1 and 1, and not at random angles as
    ``TorchLayer`` does. If t2 misses the curve of those times by d, about (N d)^2 / 8 of a
    central signal leaks, and at d = 3/N most of it. So the valley of a loss narrows as N grows.
    From about N = 15 on use L-BFGS, which follows it where gradient descent needs tiny steps.

    If you only need the transform, ``FractionalQKT`` is cheaper and takes no work wires.

    Args:
        t1: the trainable time of the two momentum shears.
        t2: the trainable time of the position shear.
        wires: the q wires of the signal, top bit first.
        work_wires: wires that start at zero, as many as ``num_work_wires`` says. With the exact
            Hermite transform, the signal and work wires are split into two equal modes. More
            wires give a smaller error.
        N: the last grid point. None means 2^q - 1.
        phases: the gates of each shear, ``"diagonal"`` or ``"rotations"``. The result is the same.
        hermite: how a number of quanta becomes a wave function. ``"exact"`` is a dense matrix.
            ``"polylog"`` scales as in the paper, but needs many more work wires.
            ``"fault-tolerant"`` is that circuit with far fewer T gates. It ignores ``phases``, and
            no simulator can hold its wires.
        eps: the largest error allowed, in operator norm. Those two are built to meet it. With
            ``"exact"`` the work wires set the error, and you are warned if you pass an eps that
            they cannot meet.

    Example:
        >>> from qkt_pl import shear_times
        >>> @qp.qnode(qp.device("lightning.qubit"))
        ... def circuit(t1, t2):
        ...     QKT(t1, t2, wires=[0, 1], work_wires=range(2, 10))
        ...     return qp.probs([0, 1])
        >>> circuit(*shear_times(1)).round(6)
        array([0.125, 0.375, 0.375, 0.125])
    """

    num_params = 2
    ndim_params = (0, 0)
    cancelling = (Subtractor, AddedSubtractor, *shears.CONSTANT_STEPS)
    orders_wires = True

    def __init__(
        self,
        t1: Tensor,
        t2: Tensor,
        wires: WiresLike,
        work_wires: WiresLike,
        N: int | None = None,
        *,
        phases: str = "diagonal",
        hermite: str = "exact",
        eps: float = _DEFAULT_EPS,
    ) -> None:
        t1, t2 = _checks.parameter("t1", t1), _checks.parameter("t2", t2)
        _checks.same_batch(t1=t1, t2=t2)
        wires = registers.register("wires", wires)
        work_wires = registers.register("work_wires", work_wires, minimum=0)
        registers.disjoint(wires=wires, work_wires=work_wires)
        N = registers.grid_size(N, wires)
        phases = _checks.option("phases", phases, PHASES)
        is_asked_for = not isinstance(eps, _Unchecked)
        eps = method_tolerance(eps, _checks.option("hermite", hermite, HERMITE_METHODS))
        _check_modes(wires, work_wires, N, hermite, eps)
        if is_asked_for and hermite == "exact":
            _warn_if_coarse(len(wires), len(work_wires), N, eps)
        super().__init__(
            t1, t2, wires=wires, work_wires=work_wires, N=N, phases=phases, hermite=hermite, eps=eps
        )

    @property
    def arguments(self) -> dict[str, Any]:
        return super().arguments | {"eps": _Unchecked(self.hyperparameters["eps"])}

    @staticmethod
    def circuit(
        t1: Tensor,
        t2: Tensor,
        wires: Wires,
        work_wires: Wires,
        N: int,
        phases: str,
        hermite: str,
        eps: float,
    ) -> Circuit:
        g, padding = _layout(len(wires), len(work_wires), N, hermite, eps)
        first, second = work_wires[:padding] + wires[-g:], work_wires[padding : padding + g]
        ancillas = work_wires[padding + g :]
        subtract = (
            AddedSubtractor(first, second, ancillas[::-1], N)  # the last are exactly at zero
            if takes_adders(N, hermite)
            else Subtractor(first, second, N)
        )

        yield subtract
        yield from shears.circuit(t1, t2, first, second, ancillas, N, phases, hermite, eps)
        yield qp.adjoint(subtract)
        yield CommonPhase(-2.0 * N * arctan(double(t1)), wires[:1])

    @staticmethod
    def counts(
        num_wires: int,
        num_work_wires: int,
        N: int,
        phases: str,
        hermite: str,
        eps: float,
    ) -> Counts:
        g, padding = _layout(num_wires, num_work_wires, N, hermite, eps)
        subtract = (AddedSubtractor if takes_adders(N, hermite) else Subtractor).rep(N=N)
        yield from [(subtract, 1), (adjoint_rep(subtract), 1)]
        yield from shears.counts(g, num_work_wires - padding - g, N, phases, hermite, eps)
        yield CommonPhase.rep(), 1

    def adjoint(self) -> "QKT":
        return self.with_parameters(*(-time for time in self.data))


def _layout(
    num_wires: int, num_work_wires: int, N: int, hermite: str, eps: float
) -> tuple[int, int]:
    """Return the width of a mode, and how many work wires widen the signal's register to one."""
    g = (num_wires + num_work_wires) // 2 if hermite == "exact" else mode_wires(N, eps, hermite)
    return g, max(0, g - num_wires)


def _check_modes(wires: Wires, work_wires: Wires, N: int, hermite: str, eps: float) -> None:
    g, padding = _layout(len(wires), len(work_wires), N, hermite, eps)
    if hermite in POLYLOG_FORMS:
        needed = padding + g + polylog_plan(N, eps, hermite).fewest_work_wires
        registers.enough_work_wires(work_wires, needed, f"N={N} at eps={eps:g}")
    else:
        needed = 2 * max(len(wires), fewest_wires(N + 1)) - len(wires)
        purpose = f"the coarsest grid for N={N} (num_work_wires gives an accurate one)"
        registers.enough_work_wires(work_wires, needed, purpose)
        if len(work_wires) != padding + g:
            raise ValueError(
                f"work_wires holds {len(work_wires)} wires, which with {len(wires)} signal wires "
                f"make no two equal modes. Pass {len(work_wires) - 1} or {len(work_wires) + 1}."
            )


def _warn_if_coarse(num_wires: int, num_work_wires: int, N: int, eps: float) -> None:
    needed = 2 * wires_for_error(N, eps) - num_wires
    if num_work_wires < needed:
        error = grid_error(N, (num_wires + num_work_wires) // 2)
        warnings.warn(
            f"QKT at N={N} may err by {error:.2g} on {num_work_wires} work wires, which is more "
            f"than eps={eps:g}. Pass {needed} work wires, or leave eps out to accept that.",
            stacklevel=5,  # past the constructor, and two calls of the metaclass of operators
        )
