"""The class that the stored results of ``qre.estimate`` name, where they list our operations."""

from .. import operators  # noqa: F401  whole, since another thread may be importing it
from ..operators.counts.gates import OperatorKind

Part = OperatorKind
