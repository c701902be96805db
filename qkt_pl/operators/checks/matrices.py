"""Limits on the wires of a dense matrix."""

from pennylane.wires import Wires

from ..._checks import memory, size_limit

MAX_DENSE_WIRES = 12


def check_dense(num_wires: int, what: str, remedy: str, asked: str = "") -> None:
    """Refuse a matrix on too many wires. If those are not the user's, say what was ``asked``."""
    size = 16 * 4**num_wires
    size_limit(
        "wires", num_wires, MAX_DENSE_WIRES, what=what, size=size, remedy=remedy, asked=asked
    )


def check_matrix_fits(wires: Wires, what: str, remedy: str) -> None:
    """Refuse a dense matrix on more wires than the memory holds."""
    bytes_per_entry = 16 * memory.WORKING_COPIES
    most_entries = memory.capacity() // bytes_per_entry
    size_limit(
        "wires",
        len(wires),
        (most_entries.bit_length() - 1) // 2,  # n wires have 4^n entries
        what=f"the matrix of {what} in {memory.capacity() / 2**30:.3g} GiB of memory",
        size=bytes_per_entry * 4 ** len(wires),
        remedy=remedy,
    )
