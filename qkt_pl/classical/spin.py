"""Rotations of a spin j = N/2, whose state k is m = j - k. Jx is S, so K is a rotation about x."""

import numpy as np
import pennylane as qp

from .. import _checks
from .._checks.axes import distinct_axes
from .._checks.spins import spin, states_of
from .._compat.torch_compile import uncompiled
from .._tensors import Tensor, move_axes, outer, phase_factor
from .operands import aligned, scaled
from .transform import MAX_MATRIX_N, transform


@uncompiled
def spin_rotate(
    x: Tensor, alpha: Tensor, beta: Tensor, gamma: Tensor, axis: int = -1, *, j: float | None = None
) -> Tensor:
    """Return ``wigner_D(j, alpha, beta, gamma) @ x``, without the matrix.

    The result is differentiable in ``x`` and the angles under autograd, torch and JAX. It is
    complex and has the precision of ``x``, or that of the angles if ``x`` holds integers.

    Args:
        x: the 2j + 1 amplitudes along ``axis``, from m = j down to m = -j.
        alpha: the angle of the last rotation, about z.
        beta: the angle of the rotation about y.
        gamma: the angle of the first rotation, about z. Arrays of angles broadcast against each
            other and the other axes of ``x``.
        axis: the axis of ``x`` that holds the spin. For a column vector, pass 0.
        j: the spin. Pass it if ``x`` is the state of a register, which is padded to a power of
            two. The padding is returned as it came. None means that the whole axis is one spin.

    Example:
        >>> spin_rotate([1, 0, 0], 0, np.pi / 2, 0).real.round(3)
        array([0.5  , 0.707, 0.5  ])
    """
    x = _checks.signal("x", x)
    [axis] = distinct_axes("axis", _checks.integer("axis", axis, minimum=-x.ndim), x.shape)
    x = move_axes(x, axis, -1)
    angles = _euler_angles(tuple(x.shape[:-1]), alpha=alpha, beta=beta, gamma=gamma)
    states = states_of(j, x.shape[-1], ", and as axis the one that holds it (0 for a column)")
    x, *angles = aligned(x, *angles)
    if states == x.shape[-1]:
        return move_axes(rotate(x, *angles), -1, axis)
    y = rotate(x[..., :states], *angles)
    padding = scaled(x[..., states:], np.ones((*y.shape[:-1], 1)))  # with the batch of the angles
    return move_axes(qp.math.concatenate([y, padding], axis=-1), -1, axis)


@uncompiled
def wigner_D(j: float, alpha: Tensor, beta: Tensor, gamma: Tensor) -> Tensor:
    r"""Return the Wigner matrix :math:`e^{-i\alpha J_z} e^{-i\beta J_y} e^{-i\gamma J_z}`.

    Rows and columns run from m = j down to m = -j. The matrix has the framework and precision of
    the angles, and is differentiable in them.

    Args:
        j: the spin, whole or half-whole and at most 2048.
        alpha: the angle of the last rotation, about z.
        beta: the angle of the rotation about y.
        gamma: the angle of the first rotation, about z. Arrays of angles broadcast against each
            other, and give a stack of matrices.

    Example:
        >>> wigner_D(0.5, 0, np.pi / 3, 0).real.round(3)
        array([[ 0.866, -0.5  ],
               [ 0.5  ,  0.866]])
    """
    N = round(2 * spin(j, minimum=0))
    angles = _euler_angles((), alpha=alpha, beta=beta, gamma=gamma)
    _checks.size_limit(
        "2j",
        N,
        MAX_MATRIX_N,
        what="a dense Wigner matrix",
        size=16 * (N + 1) ** 2,
        remedy="Use spin_rotate, which needs no matrix.",
    )
    identity, *angles = aligned(np.eye(N + 1, dtype=np.int8), *angles)
    after, order, before = _factors(N, *angles)
    K = transform(identity, qp.math.expand_dims(order, -1))  # which is symmetric
    return scaled(scaled(K, after[..., None]), before[..., None, :])


def projections(N: int) -> np.ndarray:
    """Return m, the eigenvalue of Jz, for each state."""
    return N / 2 - np.arange(N + 1)


def rotate(x: Tensor, alpha: Tensor, beta: Tensor, gamma: Tensor) -> Tensor:
    """Apply the Wigner matrix along the last axis, for operands that are aligned but unchecked."""
    after, order, before = _factors(x.shape[-1] - 1, alpha, beta, gamma)
    return scaled(transform(scaled(x, before), order), after)


def _factors(N: int, alpha: Tensor, beta: Tensor, gamma: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """Return a diagonal, the order of a K and another diagonal, whose product is the Wigner matrix.

    With D = diag(i^k), Jy is D Jx D*, and exp(-i beta Jx) is exp(-i beta j) K(-2 beta / pi).
    """
    D, m = np.resize([1, 1j, -1, -1j], N + 1), projections(N)
    after = scaled(phase_factor(outer(alpha, -m)), D) * phase_factor(outer(beta, -m[:1]))
    return after, beta * (-2 / np.pi), scaled(phase_factor(outer(gamma, -m)), D.conj())


def _euler_angles(batch: tuple[int, ...], **angles: Tensor) -> list[Tensor]:
    checked = [_checks.real(name, angle) for name, angle in angles.items()]
    shapes = [tuple(qp.math.shape(angle)) for angle in checked]
    try:
        np.broadcast_shapes(batch, *shapes)
    except ValueError:
        against = f"the other axes of x, {batch}" if batch else "each other"
        raise ValueError(
            f"alpha, beta and gamma have the shapes {shapes}, which do not broadcast against "
            f"{against}. Pass one angle of each, or one for each rotation."
        ) from None
    return checked
