"""Counts of wires and gates, at sizes where no circuit can be built."""
