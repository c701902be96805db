"""The check of a method with its work wires, for every operation that takes one."""

from collections.abc import Callable
from typing import Any

from pennylane.wires import Wires, WiresLike

from .. import _checks
from ..operators import registers
from .planning import METHODS, method_tolerance, num_work_wires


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
