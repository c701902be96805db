"""The phase-gradient register, which turns additions into phases.

The code calls it the *ramp*, since a gradient is a derivative everywhere else in this package.
"""

import inspect
import math
from typing import Any

import pennylane as qp
from pennylane.wires import Wires

from ...blocks.exact_rotation import rotation, rotation_counts
from ...operators import Block, Circuit, Counts

NO_WIRES = Wires([])


class PhaseRamp(Block):
    """From zero, give each number k on b wires the phase exp(-2 pi i k / 2^b).

    Adding v to that register leaves it as it is, and multiplies the state by exp(2 pi i v / 2^b).
    """

    stage = "phase-gradient register"

    @staticmethod
    def circuit(wires: Wires) -> Circuit:
        for wire, angle in zip(wires, _angles(len(wires)), strict=True):
            yield from [qp.Hadamard([wire]), rotation(qp.PhaseShift, angle, [wire])]

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield qp.Hadamard, num_wires
        yield from rotation_counts(qp.PhaseShift, _angles(num_wires))


def _angles(num_wires: int) -> list[float]:
    return [-math.pi / 2**i for i in range(num_wires)]


class TwoFormBlock(Block):
    """A block whose phases are rotations, or additions if it is given a prepared ``ramp``.

    The keyword-only arguments of ``circuit`` serve the additions. Without a ramp the block
    does not keep them, so it equals one that was pickled with no such arguments.
    """

    def __init__(self, *args: Any, **keywords: Any) -> None:
        if not keywords.get("ramp"):
            for name, parameter in inspect.signature(self.circuit).parameters.items():
                if parameter.kind is parameter.KEYWORD_ONLY:
                    keywords.pop(name, None)
        super().__init__(*args, **keywords)

    @property
    def resource_params(self) -> dict[str, Any]:
        return dict.fromkeys(self.resource_keys, 0) | super().resource_params
