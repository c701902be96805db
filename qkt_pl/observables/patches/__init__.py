"""The patches that only spin observables need. Each file installs its own."""

from . import default_mixed, evolve, measurements
