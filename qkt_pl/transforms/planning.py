"""From an order to shear times, and from an error bound to wires."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._tensors import Tensor, constant_value
from ..classical.oscillator import grid_error, wires_for_error
from ..operators import registers
from ..polylog import plan as polylog
from ..polylog.additions.ramp_plan import ramp_plan

FAULT_TOLERANT = "fault-tolerant"
POLYLOG_FORMS = ("polylog", FAULT_TOLERANT)  # one algorithm, with rotations or with additions
METHODS = ("direct", "oscillator", *POLYLOG_FORMS)


def shear_times(order: Tensor) -> tuple[Tensor, Tensor]:
    """Return the shear times (t1, t2) at which ``QKT`` is the Kravchuk transform of an order.

    They are t1 = tan(t/4) and t2 = sin(t/2), with t = order * pi/2. The error bound of ``QKT``
    holds for orders from -1 to 1, and t1 diverges at order 4. ``FractionalQKT`` takes any order.

    Args:
        order: the real order, or an array of them. The times are differentiable in it.

    Example:
        >>> [round(float(time), 4) for time in shear_times(1)]
        [0.4142, 0.7071]
    """
    order = _checks.real("order", order)
    if (value := constant_value(order)) is not None and value % 8 == 4:
        raise ValueError(f"t1 diverges at order={value}. Use FractionalQKT, which takes any order.")
    sin, cos = qp.math.sin(order * (np.pi / 8)), qp.math.cos(order * (np.pi / 8))
    return sin / cos, 2 * sin * cos  # Catalyst cannot differentiate a tangent


def num_work_wires(N: int, eps: float = 1e-6, method: str = "oscillator") -> int:
    """Return the fewest work wires with which a transform of the points 0..N errs by at most eps.

    The count holds for ``FractionalQKT`` at any order, and for ``QKT`` at orders from -1 to 1. It
    assumes a signal on ``N.bit_length()`` wires. In ``QKT``, any further signal wires count as
    work wires.

    Args:
        N: the last grid point.
        eps: the largest error allowed, in operator norm.
        method: ``"direct"``, which needs none, ``"oscillator"``, ``"polylog"`` or
            ``"fault-tolerant"``. At a small N the count for ``"polylog"`` is that of a form with
            lookup tables, which fits a simulator. ``estimate_resources`` gives the count for the
            form with arithmetic. No simulator can hold the wires of ``"fault-tolerant"``.

    Example:
        >>> num_work_wires(15), num_work_wires(15, method="direct")
        (8, 0)
    """
    N = _checks.integer("N", N)
    eps = method_tolerance(eps, _checks.option("method", method, METHODS))
    if method == "direct":
        return 0
    ancillas = polylog_plan(N, eps, method).fewest_work_wires if method in POLYLOG_FORMS else 0
    return 2 * mode_wires(N, eps, method) - N.bit_length() + ancillas


def mode_wires(N: int, eps: float, method: str) -> int:
    """Return the width of each mode for a method with shears."""
    if method in POLYLOG_FORMS:
        return polylog.wires_for_levels(N + 1, hermite_share(eps))
    return wires_for_error(N, eps)


def beamsplitter_mode_wires(N: int, eps: float, method: str) -> int:
    """Return the width of each mode if the total may be any superposition of 0..N."""
    g = mode_wires(N, eps, method)
    share = hermite_share(eps) / 4 if method in POLYLOG_FORMS else eps
    while _error_of_all_totals(N, g) > share:
        g += 1
    return g


def _error_of_all_totals(N: int, g: int) -> float:
    """Bound the error of the shears. Those of different totals can interfere constructively."""
    errors = (grid_error(total, g) for total in range(N, 0, -1))
    negligible = 1e-4 * grid_error(N, g)
    return math.hypot(*itertools.takewhile(lambda error: error > negligible, errors))


def beamsplitter_work_wires(N: int, eps: float, method: str) -> int:
    """Return the fewest work wires beside two registers of ``N.bit_length()`` wires."""
    if method == "direct":
        return 0
    g = beamsplitter_mode_wires(N, eps, method)
    padding = 2 * (g - N.bit_length())
    if method == "oscillator":
        return padding
    return padding + hermite_plan(g, N + 1, hermite_share(eps), method).fewest_work_wires


def method_options(
    wires: Wires,
    N: int,
    method: str,
    work_wires: WiresLike | None,
    eps: float,
    transforms: int = 1,
    count: Callable[[int, float, str], int] = num_work_wires,
) -> dict[str, Any]:
    """Return ``method``, ``work_wires`` and ``eps``, checked for transforms that share that eps.

    ``count`` says how many work wires are needed.
    """
    work_wires = registers.register("work_wires", work_wires, minimum=0)
    registers.disjoint(wires=wires, work_wires=work_wires)
    eps = method_tolerance(eps, _checks.option("method", method, METHODS))
    if method == "direct":
        work_wires = Wires([])
    else:
        share = eps / transforms
        needed = count(N, share, method)
        purpose = f"method={method!r} with N={N} at eps={share:g}"
        purpose += f" for each of {transforms} transforms" * (transforms > 1)
        registers.enough_work_wires(work_wires, needed, purpose)
    return {"method": method, "work_wires": work_wires, "eps": eps}


def method_tolerance(eps: float, method: str) -> float:
    """Return eps, checked against the range of a method."""
    return _checks.tolerance(eps, polylog.MIN_EPS if method in POLYLOG_FORMS else _checks.MIN_EPS)


def hermite_share(eps: float) -> float:
    """Return the eps of each of four Hermite transforms. The shears need a quarter as much."""
    return eps / 4.25


def takes_adders(N: int, method: str) -> bool:
    """Whether N - l is found by an adder. On a full register it is a complement, and needs none."""
    return method == FAULT_TOLERANT and 2 ** N.bit_length() > N + 1


def hermite_plan(num_wires: int, levels: int, eps: float, method: str) -> polylog.Plan:
    """Return the plan of a Hermite transform in one of the ``POLYLOG_FORMS``."""
    return (ramp_plan if method == FAULT_TOLERANT else polylog.plan)(num_wires, levels, eps)


def polylog_plan(N: int, eps: float, method: str = "polylog") -> polylog.Plan:
    """Return the plan of each Hermite transform in a polylogarithmic QKT."""
    return hermite_plan(mode_wires(N, eps, method), N + 1, hermite_share(eps), method)
