"""Spin observables, the expressions in them, their measurement and their time evolution."""

from .. import operators  # whole, before the patches import its modules
from . import patches
