"""The check of a spin's state, as a vector, a density matrix or an object of QuTiP."""

from typing import Any

import numpy as np

from .arrays import normalised, signal, to_numpy
from .spins import states_of

_ROUNDING = 1e-6  # of a simulator in single precision


def spin_state(x: Any, j: Any) -> np.ndarray:
    """Return a normalised vector or density matrix of 2j + 1 states, without its padding."""
    if hasattr(x, "isbra"):  # QuTiP
        x = (x.dag() if x.isbra else x).full()
    x = to_numpy(signal("x", x))
    if x.shape[1:] == (1,):
        x = x[:, 0]
    if x.shape[1:] not in ((), (len(x),)):
        raise ValueError(
            f"x must be a vector, a column or a square matrix, got shape {x.shape}. Pass one state."
        )
    states = states_of(j, len(x))
    x = normalised("x", x) if x.ndim == 1 else _density_matrix(x)
    weights = abs(x) ** 2 if x.ndim == 1 else x.diagonal().real
    if (outside := weights[states:].sum()) > 1e-9:
        raise ValueError(
            f"x has the probability {outside:.3g} above the {states} states of j={j}. "
            "Pass the j of this state, with the spin on the last wires of the register."
        )
    return x[(slice(states),) * x.ndim]


def _density_matrix(x: np.ndarray) -> np.ndarray:
    trace, lowest = np.trace(x).real, x.diagonal().real.min()
    skew = abs(x + 0.0 - x.conj().T).max()
    if trace <= 0 or max(skew, -lowest) > _ROUNDING * trace:
        raise ValueError(
            "A square x must be a density matrix: Hermitian, with probabilities on its diagonal. "
            f"This one has the trace {trace:.3g}, the lowest diagonal entry {lowest:.3g} and is "
            f"{skew:.3g} from Hermitian. For a batch of states, pass one at a time."
        )
    return x / trace
