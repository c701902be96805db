"""Every patch of PennyLane, installed from one list. Each acts on our operators alone.

docs/patches.md says what each is for, and a test holds the two lists to each other.
"""

from . import (
    controls,
    default_mixed,
    default_qubit,
    evolve,
    gradients,
    graph,
    measurements,
    metrics,
    powers,
    products,
    qiskit,
)
from .patching import Patch

PATCHES: list[Patch | default_qubit.Kernel] = [
    controls.decomposition,
    controls.generator,
    powers.matrix,
    powers.eigvals,
    powers.power_of_adjoint,
    products.matrix,
    products.negative_power,
    products.resource_params,
    gradients.of_template,
    gradients.of_wrapper,
    gradients.has_decomposition,
    gradients.decomposition,
    graph.rules,
    metrics.expansion,
    metrics.covariances,
    measurements.constructor,
    measurements.diagonalizing_gates,
    measurements.square,
    evolve.evolution,
    *default_qubit.ACCEPTED,
    default_qubit.suits_the_adjoint_method,
    *default_qubit.KERNELS,
    default_mixed.sum_of_terms,
    default_mixed.mean,
    default_mixed.variance,
    qiskit.on_import,
    *qiskit.if_imported(),
]

for _patch in PATCHES:
    _patch.install()
