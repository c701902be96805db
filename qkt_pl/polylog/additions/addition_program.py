"""A phase that is a polynomial in Pauli Z, as numbers that are added to the ramp.

Terms whose angle is pi over a power of two are the bits of one number, and exact. The others are
split into groups. The sum of a group depends on few parities, so it is looked up.
"""

import functools
import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..reversible import Add, Flip, Mask, Program, ones, undone, xor_into
from .tables import num_products, products_of, write

ADDRESS_BITS = 4  # a fifth takes 15 more ANDs, which is about what it saves in additions
LOOKAHEAD = 256  # the terms among which a group is sought

# A coefficient, and the positions of its Z as the set bits of a number.
Term = tuple[float, int]


class Group(NamedTuple):
    """Terms that are the Z of ``sign`` times a function of the parities in ``address``."""

    sign: int
    address: tuple[int, ...]
    members: tuple[tuple[int, int], ...]  # a term's index, and the address bits whose Z it has


@functools.lru_cache(maxsize=64)
def grouped(parities: tuple[int, ...]) -> list[Group]:
    """Split terms into groups. Each new address bit is the one that brings in the most terms.

    Four bits cover five unrelated terms, but nine in the product of two numbers.
    """
    groups, left = [], list(range(len(parities)))
    while left:
        sign, address = parities[left[0]], []
        # Gaussian elimination: what the address lacks for each term, and which of its bits it uses.
        lacking = {term: (parities[term] ^ sign, 0) for term in left[:LOOKAHEAD]}
        for bit in range(ADDRESS_BITS):
            wanted = Counter(rest for rest, _ in lacking.values() if rest)
            if not wanted:
                break
            [(new, _)] = wanted.most_common(1)
            address.append(new)
            for term, (rest, used) in lacking.items():
                if rest & new & -new:
                    lacking[term] = rest ^ new, used | 1 << bit
        members = {term: used for term, (rest, used) in lacking.items() if not rest}
        groups.append(Group(sign, tuple(address), tuple(members.items())))
        left = [term for term in left if term not in members]
    return groups


def split_exact(terms: Iterable[Term]) -> tuple[dict[int, Term], list[Term]]:
    """Return a term of size pi / 2^k for each k that has one, and all the other terms."""
    exact: dict[int, Term] = {}
    others = []
    for coefficient, parity in terms:
        mantissa, exponent = math.frexp(abs(coefficient) / math.pi)
        if mantissa == 0.5 and 1 - exponent not in exact:
            exact[1 - exponent] = coefficient, parity
        else:
            others.append((coefficient, parity))
    return exact, others


def num_roundings(terms: Iterable[Term], ramp_bits: int) -> int:
    """Count the numbers that a ramp of that width rounds. Each errs by pi / 2^ramp_bits at most."""
    exact, others = split_exact(terms)
    is_cut_off = max(exact, default=0) > ramp_bits
    return is_cut_off + len(grouped(tuple(parity for _, parity in others)))


def addition_scratch(ramp_bits: int) -> int:
    """Return the most scratch that a program takes: an address, a number and the carries."""
    return ADDRESS_BITS + num_products(ADDRESS_BITS) + 2 * ramp_bits - 1


class AdditionProgram(Program):
    """The steps, which apply the phase up to the constant ``missing_phase``.

    The inputs are the first positions, and the ramp follows from its lowest bit up.
    """

    def __init__(self, terms: tuple[Term, ...], num_inputs: int, ramp_bits: int) -> None:
        super().__init__()
        exact, others = split_exact(terms)
        groups = grouped(tuple(parity for _, parity in others))
        address_bits = max((len(group.address) for group in groups), default=0)
        self.take(num_inputs)
        self._ramp, self._number = self.take(ramp_bits), self.take(ramp_bits)
        self._address = self.take(address_bits)
        self._products = self.take(num_products(address_bits))
        self.missing_phase = 0.0

        # The terms that the ramp is too short for add up to less than half of its unit.
        self._add_bits({k: term for k, term in exact.items() if k <= ramp_bits})
        for group in groups:
            self._add_entry(group, [others[term][0] for term, _ in group.members])

    def _add(self, load: list[Flip | Mask], width: int) -> None:
        """Write the top bits of a number, add them and clear them."""
        self.steps += [*load, Add(self._number[-width:], self._ramp[-width:]), *undone(load)]

    def _add_bits(self, terms: dict[int, Term]) -> None:
        """Use that c Z is -|c|, plus 2 |c| times the parity, or its complement if c > 0."""
        self.missing_phase -= sum(abs(coefficient) for coefficient, _ in terms.values())
        bits = {self._number[-k]: term for k, term in terms.items() if k > 0}  # else whole turns
        load: list[Flip | Mask] = []
        previous, held = 0, 0
        for bit, (_, parity) in bits.items():
            from_previous = [previous, *ones(parity ^ held)]
            sources = min(ones(parity), from_previous, key=len)
            load += xor_into(bit, sources)
            previous, held = bit, parity
        load.append(Flip([bit for bit, (coefficient, _) in bits.items() if coefficient > 0]))
        if bits:
            self._add(load, width=max(2, *terms))

    def _add_entry(self, group: Group, coefficients: list[float]) -> None:
        """Look up the sum, as v + 1/2 units. The complement of v then stands for its negative."""
        size, unit = 2 ** len(self._ramp), math.tau / 2 ** len(self._ramp)
        if sum(map(abs, coefficients)) <= unit / 2:  # nothing is as near as any entry
            return
        signs = _signs(len(group.address))[:, [used for _, used in group.members]]
        entries = [math.floor(angle / unit) % size for angle in signs @ coefficients]

        *lower, top = self._number
        load: list[Flip | Mask] = [*xor_into(top, ones(group.sign)), Flip(lower, top)]
        address = self._address[: len(group.address)]
        for bit, parity in zip(address, group.address, strict=True):
            load += xor_into(bit, ones(parity))
        multiply, products = products_of(address, self._products)
        self._add([*load, *multiply, *write(entries, products, self._number)], len(self._ramp))
        self.missing_phase += unit / 2


@functools.cache
def _signs(address_bits: int) -> np.ndarray:
    """Return the value at each address, a row, of the Z on each set of its bits, a column."""
    addresses = range(2**address_bits)
    return np.array([[(-1) ** (a & bits).bit_count() for bits in addresses] for a in addresses])
