"""Dicke states by their definition. Nothing here uses qkt_pl."""

import numpy as np


def dicke_states(N, max_weight=None):
    """Return the states of the weights 0..max_weight, one a column."""
    weights = np.bitwise_count(np.arange(2**N))
    states = weights[:, None] == np.arange((max_weight or N) + 1)
    return states / np.sqrt(states.sum(axis=0))
