"""The warning on another PennyLane, which comes before any import that might fail there."""

import warnings

import pennylane as qp

SUPPORTED = "0.45"


def warn_if_unsupported() -> None:
    """Warn that the patches and private hooks were written for another version."""
    if qp.__version__.split(".")[:2] != SUPPORTED.split("."):
        warnings.warn(
            f"qkt_pl supports PennyLane {SUPPORTED} only, and {qp.__version__} is installed. "
            f"Values and gradients may be silently wrong. Install 'pennylane=={SUPPORTED}.*'.",
            RuntimeWarning,
            stacklevel=2,
        )


warn_if_unsupported()
