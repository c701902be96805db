"""The change from the photon numbers of two modes to their total and a Kravchuk level."""

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .. import _checks
from .._tensors import Tensor, convert, dtype_name
from .._tensors.torch_autocast import matmul
from ..blocks.basis_change import Construction
from ..blocks.real_unitary import RealUnitary
from ..operators import Circuit, Counts, Transform, check_dense
from ..synthesis import totals

MAX_N = 511
TOTALS_AT_ONCE = 32  # these are padded to one size, and share a matrix product


class TotalBasis(Transform):
    """Apply ``totals.total_basis`` to two registers of ``N.bit_length()`` wires."""

    stage = "basis changes"
    orders_wires = False  # the beam splitter has done that

    @staticmethod
    def circuit(wires: Wires, N: int) -> Circuit:
        check_dense(
            len(wires),
            "the matrix of both modes of FockBeamsplitter",
            "Use default.qubit, which needs no such matrix, or method='oscillator'.",
            asked=f"N={N}",
        )
        yield RealUnitary.of(_recipe(N), wires)

    @staticmethod
    def counts(N: int) -> Counts:
        yield qp.resource_rep(RealUnitary, recipe=_recipe(N)), 1

    def act(self, amplitudes: Tensor) -> Tensor:
        N = self.hyperparameters["N"]
        return _by_total(amplitudes[..., _shifted(N, -1)], N, inverse=False)

    def act_inversely(self, amplitudes: Tensor) -> Tensor:
        N = self.hyperparameters["N"]
        return _by_total(amplitudes, N, inverse=True)[..., _shifted(N, 1)]


def check_total(N: int) -> None:
    """Refuse a total whose Kravchuk functions, with those of all lower ones, are too many."""
    _checks.size_limit(
        "N",
        N,
        MAX_N,
        what="simulating FockBeamsplitter with method='direct'",
        size=8 * N**3 // 3,
        remedy="Lower N, or use method='oscillator' on lightning.qubit.",
    )


def _recipe(N: int) -> Construction:
    return Construction(2 * N.bit_length(), totals.total_basis, N)


def _shifted(N: int, sign: int) -> np.ndarray:
    """Return the index of |a + sign b>|b> for each state |a>|b>."""
    check_total(N)
    size = 2 ** N.bit_length()
    a, b = np.divmod(np.arange(size**2), size)
    return (a + sign * b) % size * size + b


def _by_total(amplitudes: Tensor, N: int, inverse: bool) -> Tensor:
    """Apply the functions of each total to the second register, in real arithmetic."""
    check_total(N)
    size = 2 ** N.bit_length()
    x = qp.math.transpose(qp.math.reshape(amplitudes + 0j, (-1, size, size)), (1, 0, 2))
    rows = x.shape[1]
    x = qp.math.concatenate([qp.math.real(x), qp.math.imag(x)], axis=1)
    bands = []
    for start in range(0, size, TOTALS_AT_ONCE):
        stop = min(start + TOTALS_AT_ONCE, size)
        L = totals.functions(range(start, stop), N)
        L = convert(L if inverse else L.swapaxes(1, 2), dtype_name(x), like=x)
        changed = matmul(x[start:stop, :, :stop], L)
        bands.append(qp.math.concatenate([changed, x[start:stop, :, stop:]], axis=2))
    y = qp.math.transpose(qp.math.concatenate(bands), (1, 0, 2))
    return qp.math.reshape(y[:rows] + 1j * y[rows:], amplitudes.shape)
