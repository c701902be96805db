"""Means and variances of our observables in a density matrix.

PennyLane takes the square root of each probability and squares it again, so backprop gives NaN if
one is zero. Those of the states above a spin's last always are.
"""

import importlib
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.measurements import ExpectationMP, MeasurementProcess, VarianceMP
from pennylane.wires import Wires

from ..._tensors import Tensor, convert, dtype_name
from ...operators.workarounds.patching import patch
from ..lazy import measures_lazy

_measure = importlib.import_module("pennylane.devices.qubit_mixed.measure")


class _Term(ExpectationMP):
    """The mean of any term in a sum that holds one of ours."""


def _ours(measurement: MeasurementProcess, *_: Any, **__: Any) -> bool:
    return isinstance(measurement, _Term) or measures_lazy(measurement)


@patch(_measure, "sum_of_terms_method", when=_ours)
def sum_of_terms(_original: Any, measurement: ExpectationMP, *args: Any, **kwargs: Any) -> Tensor:
    return sum(_measure.measure(_Term(term), *args, **kwargs) for term in measurement.obs)


def _moment(measurement: MeasurementProcess, rho: Tensor, wire_order: Wires, power: int) -> Tensor:
    values = qp.math.expand_vector(measurement.eigvals(), measurement.wires, wire_order)
    identity = convert(np.eye(rho.shape[-1]), dtype_name(rho), like=rho)
    probabilities = qp.math.real(qp.math.sum(rho * identity, axis=-1))
    return qp.math.dot(probabilities, qp.math.real(values) ** power)


@patch(ExpectationMP, "process_density_matrix", when=_ours)
def mean(
    _original: Any, measurement: ExpectationMP, density_matrix: Tensor, wire_order: Wires
) -> Tensor:
    return _moment(measurement, density_matrix, wire_order, 1)


@patch(VarianceMP, "process_density_matrix", when=_ours)
def variance(
    _original: Any, measurement: VarianceMP, density_matrix: Tensor, wire_order: Wires
) -> Tensor:
    first, second = (_moment(measurement, density_matrix, wire_order, power) for power in (1, 2))
    return second - first**2
