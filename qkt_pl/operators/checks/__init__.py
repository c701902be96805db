"""Checks of wires, and of the size of their matrices."""
