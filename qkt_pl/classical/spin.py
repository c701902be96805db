"""Rotations of a spin j = N/2, whose state k is m = j - k. Jx is S, so K is a rotation about x."""

import math

import numpy as np

from .. import _checks
from .._checks.spins import spin, states_of
from .._tensors import COMPLEX, Tensor, broadcast, column, join, move_axes, phases, shape_of
from .._tensors.boundary import array_function, by_rows
from .._tensors.operands import aligned, scaled, working_dtype
from .fast import costs, matrices
from .functions import projections
from .transform import MAX_MATRIX_N, check_length, reflect


@array_function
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
    x = _checks.array("x", x)
    [axis] = _checks.distinct_axes("axis", _checks.integer("axis", axis, minimum=-x.ndim), x.shape)
    [length] = _checks.sampled_axes("x", x, [axis])
    states = states_of(j, length, ", and as axis the one that holds it (0 for a column)")
    check_length(states)
    moved = move_axes(x, axis, -1)
    angles = _euler_angles(moved, (length,), alpha=alpha, beta=beta, gamma=gamma)
    _checks.finite("x", x)
    x, alpha, beta, gamma = aligned(moved, *angles)
    if states == x.shape[-1]:
        return _rotate(x, alpha, beta, gamma, axis)
    y = _rotate(x[..., :states], alpha, beta, gamma, -1)
    padding = scaled(x[..., states:], np.ones((*y.shape[:-1], 1)))  # with the batch of the angles
    return move_axes(join(y, padding), -1, axis)


@array_function
def wigner_D(j: float, alpha: Tensor, beta: Tensor, gamma: Tensor) -> Tensor:
    r"""Return the Wigner matrix :math:`e^{-i\alpha J_z} e^{-i\beta J_y} e^{-i\gamma J_z}`.

    Rows and columns run from m = j down to m = -j. The matrix has the framework and precision of
    the angles, and is differentiable in them.

    Args:
        j: the spin, an integer or a half-integer, at most 2048.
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
    _checks.size_limit(
        "2j",
        N,
        MAX_MATRIX_N,
        what="a dense Wigner matrix",
        size=16 * (N + 1) ** 2,
        remedy="Use spin_rotate, which needs no matrix.",
    )
    identity = np.eye(N + 1, dtype=np.int8)
    angles = _euler_angles(identity[0], identity.shape, alpha=alpha, beta=beta, gamma=gamma)
    identity, alpha, beta, gamma = aligned(identity, *angles)
    after, before = _diagonals(N, alpha, gamma)
    Y = by_rows(reflect(identity, column(beta) if beta.ndim else beta))
    return scaled(scaled(Y, after[..., None]), before[..., None, :])


def _rotate(x: Tensor, alpha: Tensor, beta: Tensor, gamma: Tensor, destination: int) -> Tensor:
    """Apply the Wigner matrix along the last axis, and move that axis to its destination."""
    N = x.shape[-1] - 1
    after, before = _diagonals(N, alpha, gamma)
    is_one_rotation = not (alpha.ndim or beta.ndim or gamma.ndim)
    if is_one_rotation and costs.prefer_matrices((N + 1,), math.prod(x.shape)):
        factors = matrices.Factors(matrices.reflection(N, beta, like=x), before, after)
        return matrices.apply(move_axes(x, -1, destination), {destination: factors})
    return move_axes(scaled(reflect(scaled(x, before), beta), after), -1, destination)


def _diagonals(N: int, alpha: Tensor, gamma: Tensor) -> tuple[Tensor, Tensor]:
    """Return the diagonals after and before ``reflect``, with which it is the Wigner matrix."""
    rates, signs = -1j * projections(N), np.ones(N + 1, dtype=complex)
    signs[1::2] = -1
    return phases(alpha, rates), scaled(phases(gamma, rates), signs)


def _euler_angles(x: Tensor, each: tuple[int, ...], **angles: Tensor) -> list[Tensor]:
    """Check the angles for the signals x, where one rotation has a result of the shape ``each``."""
    angles = {name: _checks.unread(name, angle) for name, angle in angles.items()}
    batch, shapes = shape_of(x)[:-1], list(map(shape_of, angles.values()))
    try:
        shape = *broadcast(batch, *shapes), *each
    except ValueError:
        against = f"the other axes of x, {batch}" if batch else "each other"
        raise ValueError(
            f"alpha, beta and gamma have the shapes {shapes}, which do not broadcast against "
            f"{against}. Pass one angle of each, or one for each rotation."
        ) from None
    _checks.fits("the result", shape, COMPLEX[working_dtype(x, *angles.values())])
    return [_checks.real(name, angle) for name, angle in angles.items()]
