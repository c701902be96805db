"""The base of templates that are a few whole operations."""

from typing import Any

import pennylane as qp

from .block import Block
from .operation import Counts
from .recording import unrecorded


class Composite(Block):
    """A few whole operations, which are cheap enough to count by building them."""

    @property
    def resource_params(self) -> dict[str, Any]:
        with unrecorded():
            steps = list(self.circuit(*self.data, **self.arguments))
        parts = tuple(qp.resource_rep(type(op), **op.resource_params) for op in steps)
        return {"num_work_wires": 0} | super().resource_params | {"parts": parts}

    @staticmethod
    def counts(parts: tuple[Any, ...], num_wires: int, num_work_wires: int) -> Counts:
        yield from ((part, 1) for part in parts)  # the widths size the step that orders wires
