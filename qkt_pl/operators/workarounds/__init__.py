"""What mends PennyLane or a device without patching it. Each file names its fault."""
