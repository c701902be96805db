"""The way into ``pennylane.estimator``.

It has no public hook that maps an operation to its resources, and ignores the counts that an
operation registers. It would decompose ours gate by gate, and price a block as any dense unitary.
"""

from collections.abc import Callable
from typing import Any

from pennylane.estimator import ResourceOperator
from pennylane.estimator.resource_mapping import _map_to_resource_op

from .operation import OwnOperation


def estimate_with(mapping: Callable[[Any], ResourceOperator]) -> None:
    """Let the estimator see each of our operators as what ``mapping`` returns for it."""
    _map_to_resource_op.register(OwnOperation, mapping)
