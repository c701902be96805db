"""Workarounds for faults of other libraries."""

from .version import warn_if_unsupported

warn_if_unsupported()
