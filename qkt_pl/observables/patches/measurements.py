"""Measurements of our observables."""

from typing import Any

import pennylane as qp
from pennylane.gradients.parameter_shift import NONINVOLUTORY_OBS
from pennylane.measurements import MeasurementProcess, ProbabilityMP, VarianceMP
from pennylane.operation import Operator

from ..._tensors.tracing import is_trainable
from ...operators.workarounds.patching import patch
from ..diagonalizing import whole_operations
from ..lazy import LazyHermitian, dequeue, holds_lazy, measures_lazy
from ..measured_sums import TermSum, as_sum, hermitian_terms, needs_rewriting
from ..measured_variances import Weighted, WeightedVariance, as_one


def _of_ours(_measurement: MeasurementProcess, obs: Any = None, *_: Any, **__: Any) -> bool:
    return obs is not None and holds_lazy(obs)


@patch(MeasurementProcess, "__init__", when=_of_ours)
def constructor(
    original: Any, measurement: MeasurementProcess, obs: Operator, *args: Any, **kwargs: Any
) -> None:
    """Measure an expression in a form that every device and gradient method gets right."""
    dequeue(obs)
    with qp.QueuingManager.stop_recording():
        if isinstance(measurement, VarianceMP) and not isinstance(obs, LazyHermitian):
            obs = as_one(hermitian_terms(obs))
        elif needs_rewriting(obs):
            obs = as_sum(hermitian_terms(obs))
    if isinstance(obs, Weighted):
        _become_a_weighted_variance(measurement)
    if isinstance(measurement, ProbabilityMP) and _has_a_trainable_basis(obs):
        raise ValueError(
            f"qp.probs has no derivative in the coefficients of op={obs}, which set its basis. "
            "Pass constant coefficients, and train the basis by gates."
        )
    original(measurement, obs, *args, **kwargs)


def _become_a_weighted_variance(measurement: MeasurementProcess) -> None:
    """Give a variance the methods that backprop needs for trainable weights.

    ``qp.var`` has already made the object and offers no choice of class, so its class is changed.
    A user's own subclass is left alone. Catalyst takes no subclass, and has no backprop.
    """
    if type(measurement) is VarianceMP and not qp.compiler.active():
        measurement.__class__ = WeightedVariance


def _has_a_trainable_basis(obs: Operator) -> bool:
    overlaps = isinstance(obs, TermSum) and obs.has_overlapping_wires
    return overlaps and any(map(is_trainable, obs.data))


@patch(MeasurementProcess, "diagonalizing_gates", when=measures_lazy)
def diagonalizing_gates(original: Any, measurement: MeasurementProcess) -> list[Operator]:
    """PennyLane's simulators ask here, and are far faster with one whole operation."""
    with whole_operations():
        return original(measurement)


@patch(NONINVOLUTORY_OBS, "Hermitian", when=lambda obs: isinstance(obs, LazyHermitian))
def square(_original: Any, observable: LazyHermitian) -> Operator:
    """The parameter-shift rule of a variance passes a matrix to the observable's own class."""
    return observable.squared()
