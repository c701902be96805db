"""The blocks of the fault-tolerant form, whose phases are additions to the ramp."""
