"""The cost of a transform in wires, CNOTs and fault-tolerant gates."""

from dataclasses import dataclass

from .. import _checks
from ..operators import tally
from ..operators.counts.gates import (
    ROTATIONS,
    OperatorKind,
    by_stage,
    hardware_leaf,
    logical_gates,
    total,
)
from ..transforms.fractional import FractionalQKT
from ..transforms.planning import method_tolerance, num_work_wires, polylog_plan
from .prices import Cost, synthesis_t

MAX_N = 2**64


@dataclass(frozen=True)
class ResourceEstimate:
    """The cost of one ``FractionalQKT``, as ``estimate_resources`` returns it.

    The order is taken to be trainable. Print an estimate for a table of its stages, or read the
    totals ``cnots``, ``toffolis``, ``rotations`` and ``t_gates``.

    Attributes:
        N: the last grid point.
        eps: the error bound.
        method: the method.
        num_wires: all wires, the signal's included.
        num_work_wires: the work wires to pass for exactly this circuit.
        stages: for each stage of the circuit, its gates in the set {CNOT, RX, RY, RZ, GlobalPhase}.

    Example:
        >>> from qkt_pl import estimate_resources
        >>> estimate = estimate_resources(15)
        >>> estimate.num_wires, estimate.cnots
        (4, 28)
    """

    N: int
    eps: float
    method: str
    num_wires: int
    num_work_wires: int
    stages: dict[str, dict[str, int]]

    @property
    def gate_counts(self) -> dict[str, int]:
        """The gates of the whole circuit, by name."""
        return tally(item for gates in self.stages.values() for item in gates.items())

    @property
    def cnots(self) -> int:
        """The CNOTs of the whole circuit, those inside Toffoli gates included."""
        return self.gate_counts.get("CNOT", 0)

    @property
    def toffolis(self) -> int:
        """The Toffoli gates. Each is an AND of two bits, and undoing it is not counted again."""
        return sum(row["Toffolis"] for row in self._fault_tolerant.values())

    @property
    def rotations(self) -> int:
        """The rotations that T gates must approximate. Fixed multiples of pi/4 are exact."""
        return sum(row["rotations"] for row in self._fault_tolerant.values())

    @property
    def t_gates(self) -> int:
        """The T gates: 4 for each Toffoli, and those that approximate the rotations."""
        return sum(row["T gates"] for row in self._fault_tolerant.values())

    @property
    def _fault_tolerant(self) -> dict[str, dict[str, int]]:
        """The further columns of each stage. ``stages`` has no angles, so it cannot give them."""
        if kept := vars(self).get("_fault_tolerant"):
            return kept
        counted = estimate_resources(self.N, self.eps, self.method)
        if counted.stages != self.stages:
            raise ValueError(
                "This estimate holds no Toffoli, rotation or T counts, and its stages are those of "
                "another circuit than this version builds. For that circuit, call "
                f"estimate_resources({self.N}, {self.eps:g}, {self.method!r})."
            )
        return vars(self).setdefault("_fault_tolerant", counted._fault_tolerant)

    def __str__(self) -> str:
        try:
            further = self._fault_tolerant
        except ValueError:
            further = {
                name: {", ".join(ROTATIONS): sum(gates.get(axis, 0) for axis in ROTATIONS)}
                for name, gates in self.stages.items()
            }
        table = [
            (name, {"CNOTs": gates.get("CNOT", 0), **further[name]})
            for name, gates in self.stages.items()
        ]
        sums = tally(item for _, row in table for item in row.items())
        rows = [("stage", *sums)]
        rows += [
            (name, *(f"{n:,}" for n in row.values())) for name, row in [*table, ("total", sums)]
        ]
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        lines = (
            "  ".join([name.ljust(first), *map(str.rjust, row, widths)]) for name, *row in rows
        )
        title = f"N={self.N}, eps={self.eps:g}, method={self.method!r}: {self.num_wires} wires"
        return "\n".join([title, *lines])


def estimate_resources(N: int, eps: float = 1e-6, method: str = "direct") -> ResourceEstimate:
    """Count the wires and gates of ``FractionalQKT`` without building it.

    The counts are those of ``qp.transforms.decompose`` to {CNOT, RX, RY, RZ, GlobalPhase} for a
    trainable order. ``"polylog"`` is always counted with its arithmetic, never with a table.

    Args:
        N: the last grid point, at most 2^64.
        eps: the bound on the operator-norm error.
        method: ``"direct"``, ``"oscillator"``, ``"polylog"`` or ``"fault-tolerant"``. At a large N
            the third takes the fewest CNOTs, and the last the fewest T gates.

    Example:
        >>> estimate = estimate_resources(2**14 - 1, 1e-3, "polylog")
        >>> estimate.cnots < estimate_resources(2**14 - 1).cnots / 40
        True
        >>> estimate_resources(31).cnots
        98
    """
    work = num_work_wires(N, eps, method)
    N, eps = _checks.integer("N", N), method_tolerance(eps, method)
    if N > MAX_N:
        raise ValueError(f"N must be at most 2**64 for a resource estimate, got {N}.")
    if method == "polylog":
        plan = polylog_plan(N, eps)
        work += plan.all_work_wires - plan.fewest_work_wires
    bits = N.bit_length()
    circuit = OperatorKind(
        FractionalQKT.rep(
            shortcut=None, num_wires=bits, N=N, method=method, num_work_wires=work, eps=eps
        )
    )
    counted = by_stage(circuit, hardware_leaf)
    stages = {str(name): dict(gates) for name, gates in counted.items() if gates}
    estimate = ResourceEstimate(N, eps, method, bits + work, work, stages)
    # Set at once, so that a pickle keeps these counts whatever a later version builds.
    vars(estimate)["_fault_tolerant"] = _fault_tolerant_columns(circuit, eps, method)
    return estimate


def _fault_tolerant_columns(
    circuit: OperatorKind, eps: float, method: str
) -> dict[str, dict[str, int]]:
    built = logical_gates(circuit)
    synthesis = synthesis_t(Cost.of(total(built)).rotations, eps, method)
    return {
        str(name): {
            "Toffolis": Cost.of(gates).toffolis,
            "rotations": Cost.of(gates).rotations,
            "T gates": Cost.of(gates).t_gates(synthesis),
        }
        for name, gates in built.items()
    }
