"""Modes of light by ladder operators and permanents. Nothing here uses qkt_pl."""

import itertools
import math

import numpy as np
import scipy.linalg

from tests.reference import random_state


def totals(q):
    """Return a + b for each state of two registers of q wires."""
    return np.add.outer(np.arange(2**q), np.arange(2**q)).ravel()


def beamsplitter(theta, phi, q):
    """Return the exponential of the generator. It is exact on totals that one register holds."""
    lower = np.diag(np.sqrt(np.arange(1, 2**q)), 1)
    hop = np.exp(1j * phi) * np.kron(lower, lower.T)
    return scipy.linalg.expm(theta * (hop - hop.conj().T))


def photons(N, q, seed=0, batch=()):
    """Return a random superposition of all totals up to N."""
    state = random_state(4**q, seed, batch) * (totals(q) <= N)
    return state / np.linalg.norm(state, axis=-1, keepdims=True)


def one_photon_matrix(theta, phi, pair, modes):
    """Return the matrix of ``qp.Beamsplitter`` on the amplitudes of single photons."""
    U, reflected = np.eye(modes, dtype=complex), np.exp(1j * phi) * np.sin(theta)
    U[np.ix_(pair, pair)] = [[np.cos(theta), -reflected.conjugate()], [reflected, np.cos(theta)]]
    return U


def amplitude(U, before, after):
    """Return the amplitude between two lists of photon numbers, as a permanent."""
    if sum(before) != sum(after):
        return 0
    rows, columns = (np.repeat(range(len(U)), numbers) for numbers in (after, before))
    permanent = sum(U[rows, list(order)].prod() for order in itertools.permutations(columns))
    return permanent / math.sqrt(math.prod(map(math.factorial, [*before, *after])))
