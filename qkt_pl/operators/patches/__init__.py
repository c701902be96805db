"""The patches that operations need. Each file installs its own, and docs/patches.md lists them."""

from . import (
    controls,
    default_qubit,
    gradients,
    graph,
    metrics,
    plugins,
    powers,
    products,
    wide_batches,
)
