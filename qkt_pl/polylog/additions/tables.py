"""Tables that are looked up with ANDs, and cleared again without a T gate.

Each bit of an entry is a polynomial in the bits of the address, modulo 2. So once all products of
the address bits stand on wires, CNOTs write the entry.
"""

from collections.abc import Sequence

from ..reversible import Bits, Flip, Mask

Products = list[int | None]  # entry m is the AND of the address bits set in m, and None is 1


def products_of(address: Bits, spare: Bits) -> tuple[list[Mask], Products]:
    """Return the steps that write all products of two or more bits to ``spare``, and the places."""
    steps, free = [], iter(spare)
    products: Products = [None]
    for bit in address:
        new = {product: next(free) for product in products if product is not None}
        steps += [Mask(bit, [product], [target]) for product, target in new.items()]
        products += [bit, *new.values()]
    return steps, products


def num_products(address_bits: int) -> int:
    """Count the ANDs of ``products_of``."""
    return 2**address_bits - address_bits - 1


def coefficients(entries: Sequence[int]) -> list[int]:
    """Return what each product flips, so that together they write the entry of the address."""
    flips = list(entries)
    for bit in range(len(flips).bit_length() - 1):
        for product in range(len(flips)):
            if product >> bit & 1:
                flips[product] ^= flips[product ^ 1 << bit]
    return flips


def write(entries: Sequence[int], products: Products, targets: Bits) -> list[Flip]:
    """Return the steps that flip the targets, lowest first, by the entry of the address."""
    return [
        Flip([target for place, target in enumerate(targets) if flips >> place & 1], product)
        for product, flips in zip(products, coefficients(entries), strict=True)
    ]
