"""Metric tensors, and gradient transforms under JAX, of circuits that hold our operations."""

import importlib
from typing import Any, NamedTuple

import numpy as np
import pennylane as qp
from pennylane.tape import QuantumScript
from pennylane.wires import Wires

from ..._tensors import Tensor, convert, dtype_name
from ..workarounds.metrics import STAND_INS
from ..workarounds.patching import patch
from ..wrappers import holds_own

_metric = importlib.import_module("pennylane.gradients.metric_tensor")


def _of_ours(tape: QuantumScript, *_: Any, **__: Any) -> bool:
    return any(map(holds_own, tape.operations))


def _has_a_stand_in(pipeline: qp.CompilePipeline, qnode: qp.QNode, *_: Any, **__: Any) -> bool:
    is_known = bool(pipeline) and pipeline[-1].tape_transform in STAND_INS
    return is_known and qnode._tape is not None and _of_ours(qnode._tape)


@patch(qp.CompilePipeline, "set_classical_component", when=_has_a_stand_in)
def expansion(original: Any, pipeline: qp.CompilePipeline, *args: Any, **kwargs: Any) -> None:
    """Swap the transform once the quantum function has run, which may be what imported us."""
    last = pipeline.pop()
    pipeline.add_transform(STAND_INS[last.tape_transform], *last.args, **last.kwargs)
    original(pipeline, *args, **kwargs)


class _Measured(NamedTuple):
    """A diagonalised generator, by its value on each state of all wires."""

    wires: Wires
    values: np.ndarray
    is_refused: bool

    def eigvals(self) -> np.ndarray:
        """Serve the full metric, which has also applied the generator as a gate."""
        if self.is_refused:
            raise ValueError(
                "qp.metric_tensor of a tape with shots is wrong for a generator that is not "
                "unitary. Apply it to the QNode, or pass allow_nonunitary=False."
            )
        return self.values


@patch(_metric, "_metric_tensor_cov_matrix", when=_of_ours)
def covariances(original: Any, tape: QuantumScript, argnum: Any, diag_approx: bool) -> Any:
    """PennyLane reads the generators of a layer as if their wires came in the order of first use.

    Between layers it also takes Z for the generator of ``PhaseShift``, with the wrong factor.
    """
    tapes, _, observables, factors, chosen, *rest = original(tape, argnum, diag_approx)
    gates = (tape.par_info[index]["op"] for index in tape.trainable_params if index in argnum)
    for layer, scales in zip(observables, factors, strict=True):
        for k, (generator, gate) in enumerate(zip(layer, gates, strict=False)):
            values = np.real(generator.eigvals())
            if type(gate) is qp.PhaseShift:
                values, scales[k] = np.array([1, -1]), -0.5
            refused = bool(tape.shots) and not np.allclose(abs(values), 1)
            values = qp.math.expand_vector(values, generator.wires, tape.wires)
            layer[k] = _Measured(tape.wires, values, refused)

    def blocks(results: list[Tensor]) -> Tensor:
        measured_layers = zip(observables, factors, results, strict=True)
        found = []
        for wanted in chosen:  # for each gate of a layer, whether its row was asked for
            block = np.zeros((len(wanted), len(wanted)))
            if any(wanted):
                layer, scales, probabilities = next(measured_layers)
                # A row holds a gate's generator on each state, or zeros if the gate is not wanted.
                rows = np.zeros((len(wanted), 2 ** len(tape.wires)))
                rows[wanted] = [
                    scale * each.values for scale, each in zip(scales, layer, strict=True)
                ]
                block = _covariance(rows, probabilities, diag_approx)
            found.append(block)
        return qp.math.block_diag(found)

    return tapes, blocks, observables, factors, chosen, *rest


def _covariance(rows: np.ndarray, probabilities: Tensor, diagonal: bool) -> Tensor:
    rows = convert(rows, dtype_name(probabilities), like=probabilities)
    centred = rows - (rows @ probabilities)[:, None]
    if diagonal:
        return qp.math.diag(centred**2 @ probabilities)
    return (centred * probabilities) @ qp.math.transpose(centred)
