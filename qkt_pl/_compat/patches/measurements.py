"""Measurements of our observables."""

import importlib
from typing import Any

import pennylane as qp
from pennylane.gradients.parameter_shift import NONINVOLUTORY_OBS
from pennylane.measurements import MeasurementProcess, VarianceMP
from pennylane.operation import Operator

from ..diagonalizing import for_simulator
from ..measured_products import HermitianPart, _is_constant, _is_troubled, _measurable
from ..observables import LazyHermitian, holds_lazy, measures_lazy
from .patching import patch

_transform = importlib.import_module("pennylane.transforms.diagonalize_measurements")


def _needs_care(measurement: MeasurementProcess, obs: Any = None, *_: Any, **__: Any) -> bool:
    return holds_lazy(obs) if isinstance(measurement, VarianceMP) else _is_troubled(obs)


@patch(MeasurementProcess, "__init__", when=_needs_care)
def constructor(
    original: Any, measurement: MeasurementProcess, obs: Operator, *args: Any, **kwargs: Any
) -> None:
    qp.QueuingManager.remove(obs)
    with qp.QueuingManager.stop_recording():
        obs = _measurable(obs)
        if isinstance(measurement, VarianceMP) and holds_lazy(obs) and _is_constant(obs):
            obs = HermitianPart(obs)
    original(measurement, obs, *args, **kwargs)


@patch(MeasurementProcess, "diagonalizing_gates", when=measures_lazy)
def diagonalizing_gates(original: Any, measurement: MeasurementProcess) -> list[Operator]:
    token = for_simulator.set(True)
    try:
        return original(measurement)
    finally:
        for_simulator.reset(token)


def _wants_eigenvalues(tape: qp.tape.QuantumScript, *_: Any, to_eigvals: bool = False) -> bool:
    return to_eigvals and any(map(measures_lazy, tape.measurements))


@patch(_transform, "_diagonalize_subset_of_pauli_obs", when=_wants_eigenvalues)
def refuse(*_: Any, **__: Any) -> None:
    """PennyLane takes the eigenvalues of what is no Pauli operator, and leaves out its gates."""
    raise ValueError(
        "diagonalize_measurements cannot take a spin observable with to_eigvals=True. "
        "Pass to_eigvals=False, or apply its diagonalizing_gates() and measure along z."
    )


@patch(NONINVOLUTORY_OBS, "Hermitian", when=lambda obs: isinstance(obs, LazyHermitian))
def square(_original: Any, observable: LazyHermitian) -> Operator:
    """The parameter-shift rule of a variance passes a matrix to the observable's own class."""
    return observable.pow(2)[0]
