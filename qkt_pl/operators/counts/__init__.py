"""Gate counts at any size, for our estimates and for those of PennyLane."""
