"""Spin observables, the expressions in them, their measurement and their time evolution."""

from . import patches
