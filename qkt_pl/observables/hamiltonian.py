"""The evolution under a polynomial in spin observables, which is what ``qp.evolve`` returns."""

import itertools
from collections.abc import Iterator

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.ops import SProd, Sum
from pennylane.wires import Wires

from .. import _checks
from .._tensors import Tensor, dtype_name, interface_of
from .._tensors.tracing import is_trainable
from ..blocks.matrix_evolution import MatrixEvolution, SparseRecord
from ..blocks.split_evolution import Part, SplitEvolution
from ..operators import check_dense, collect, unrecorded
from ..spins.base import SpinEvolution
from ..spins.rotation import SpinRotation
from ..spins.twist import SpinTwist
from . import expressions
from .expressions import Term
from .lazy import dequeue
from .spin import SpinObservable

_ROUNDING = 1e-14


def evolve(H: Operator, t: Tensor) -> Operator:
    """Return exp(-i t H), with a circuit for each register that H couples to no other."""
    dequeue(H)
    with unrecorded():
        H, t = _without_outer_factors(H, _checks.parameter("t", t))
        if any(map(is_trainable, H.data)):
            raise ValueError(
                f"qp.evolve takes spin observables with constant coefficients, got {H}. Only the "
                "time, or one factor of the whole, can be trained. To train the coefficients, "
                "use qp.TrotterProduct, or a qp.evolve for each term."
            )
        expressions.check_length(H)
        # Under jax.jit even a product of constant JAX arrays is traced.
        plain = [np.array(x.tolist()) if hasattr(x, "tolist") else x for x in H.data]
        H = qp.ops.functions.bind_new_parameters(H, plain)
        terms = [Term(complex(c), factors) for c, factors in expressions.expanded(H)]
        constants = filter(_is_identity, terms)
        offset = sum(term.coefficient * term.product().pauli_rep.trace() for term in constants)
        terms = [term for term in terms if not _is_identity(term)]
        parts = []
        for wires in _separate_registers(H.wires, terms):
            own = [term for term in terms if term.product().wires[0] in wires]
            part, constant = _component(own, wires) or (_general(own, wires, H), 0)
            parts.append(part)
            offset += constant
        _check_hermitian(H, abs(offset.imag), max(1, abs(offset)))
        if len(parts) == 1 and not offset.real:
            op = parts[0].at(t, H.wires)
        else:
            op = SplitEvolution(t, H.wires, tuple(parts), float(offset.real))
    return collect([op])[0]


def _without_outer_factors(H: Operator, t: Tensor) -> tuple[Operator, Tensor]:
    """Move factors of the whole into the time, if they are a batch or may be trained."""
    if isinstance(H, Sum) and len(H) == 1:
        return _without_outer_factors(H[0], t)
    if isinstance(H, SProd) and (H.batch_size or any(map(_may_train, H.data))):
        return _without_outer_factors(H.base, t * _checks.parameter("a factor of H", H.scalar))
    return H, t


def _may_train(value: Tensor) -> bool:
    """A gradient transform builds the circuit both with plain and with traced JAX arrays."""
    return is_trainable(value) or (interface_of(value) == "jax" and "float" in dtype_name(value))


def _is_identity(term: Term) -> bool:
    words = term.product().pauli_rep
    return words is not None and not any(words)


def _separate_registers(wires: Wires, terms: list[Term]) -> Iterator[Wires]:
    """Cut the wires wherever no term has some on both sides."""
    spans = [wires.indices(term.product().wires) for term in terms]
    cuts = [k for k in range(len(wires) + 1) if not any(min(s) < k <= max(s) for s in spans)]
    yield from (wires[start:stop] for start, stop in itertools.pairwise(cuts))


def _general(terms: list[Term], wires: Wires, H: Operator) -> Part:
    remedy = "Use qp.TrotterProduct of terms that are each one component or its square."
    check_dense(len(wires), "the evolution under a general Hamiltonian", remedy, "A part of H")
    matrix = expressions.sparse_matrix(expressions.total(terms or [Term(0, (qp.I(wires),))]), wires)
    adjoint = matrix.conj().T
    size = max([abs(matrix).max(), *(abs(c) for c, _ in terms)])  # also where the terms cancel
    _check_hermitian(H, abs(matrix - adjoint).max(), size)
    return Part(MatrixEvolution, 1.0, len(wires), (SparseRecord.of((matrix + adjoint) / 2),))


def _check_hermitian(H: Operator, deviation: float, size: float) -> None:
    if not deviation <= 1e-10 * size:
        raise ValueError(
            f"qp.evolve needs a finite Hermitian operator, and {H} is {deviation:.3g} from one. "
            "Write a product A on one spin as (A + qp.adjoint(A)) / 2."
        )


def _component(terms: list[Term], wires: Wires) -> tuple[Part, complex] | None:
    """Recognise a multiple of one component or of its square, and return it with what is added."""
    if not terms or (polynomial := _quadratic(expressions.total(terms), wires)) is None:
        return None
    j, constant, linear, form = polynomial
    # Jx Jy - Jy Jx is i Jz, and the three squares add up to j (j + 1).
    skew = (form - form.T) / 2
    linear = linear + 1j * np.array([skew[1, 2], skew[2, 0], skew[0, 1]])
    form = (form + form.T) / 2
    rounding = _ROUNDING * max(abs(linear).max(), abs(form).max())
    if not max(abs(linear.imag).max(), abs(form.imag).max()) <= rounding:
        return None
    shared = np.linalg.eigvalsh(form.real)[1]  # two eigenvalues are equal, if this is a twist
    shared = _zeroed_below(rounding, shared)
    linear = _zeroed_below(rounding, linear.real)
    form = _zeroed_below(rounding, form.real - shared * np.eye(3))
    constant += shared * j * (j + 1)
    kind: type[SpinEvolution]
    if linear.any() and not form.any():
        kind, rate, axis = SpinRotation, np.linalg.norm(linear), linear
    elif form.any() and not linear.any() and np.linalg.matrix_rank(form, 10 * rounding) == 1:
        kind, rate = SpinTwist, np.trace(form)
        axis = form[np.argmax(abs(form.diagonal()))] / rate
    else:
        return None
    return Part(kind, float(rate), len(wires), (j, tuple(axis.tolist()))), constant


def _zeroed_below(rounding: float, x: Tensor) -> Tensor:
    return x * (abs(x) > rounding)


class _NotQuadraticError(Exception):
    pass


def _quadratic(H: Operator, wires: Wires) -> tuple[float, complex, np.ndarray, np.ndarray] | None:
    """Return j and the coefficients of 1, of J_a and of J_a J_b, if H on one spin has no others."""
    sizes = set()

    def multiply(factor: Operator, x: np.ndarray) -> np.ndarray:
        if isinstance(factor, qp.Identity):
            return x
        if not isinstance(factor, SpinObservable) or factor.wires != wires:
            raise _NotQuadraticError
        sizes.add(factor.hyperparameters["j"])
        n = factor.direction
        for _ in range(factor.hyperparameters["power"]):
            constant, linear, form = _by_degree(x)
            if form.any() or len(sizes) > 1 or not x.any():
                raise _NotQuadraticError
            # A component raises each degree by one.
            new_linear, new_form = constant * np.array(n), np.outer(n, linear)
            x = np.r_[0, new_linear, new_form.ravel()]
        return x

    one = np.r_[1 + 0j, np.zeros(3), np.zeros(3 * 3)]
    try:
        x = expressions.applied(H, one, multiply)
    except _NotQuadraticError:
        return None
    return (sizes.pop(), *_by_degree(x)) if sizes else None


def _by_degree(x: np.ndarray) -> tuple[complex, np.ndarray, np.ndarray]:
    """Split the vector of a quadratic polynomial into the coefficients of 1, J_a and J_a J_b."""
    return x[0], x[1:4], x[4:].reshape(3, 3)
