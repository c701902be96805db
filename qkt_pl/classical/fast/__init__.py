"""The ways to compute K x, for arguments that are already checked.

- ``costs`` estimates the time of each, and so chooses among them.
- ``dense`` multiplies by the eigenbasis, in the framework of its input.
- ``matrices`` builds the whole matrix for many signals of one order. ``_torch_matrices`` makes
  its gradient cheaper.
- ``matrix_free`` runs ``kernel`` as a primitive of ``_autograd``, ``_jax`` or ``_torch``, with the
  rules of ``derivatives``.
- ``kernel`` rotates the sphere, in ``spherical``, ``circles`` and ``gridding``.
- ``low_moments`` gives a few moments of a long axis without a transform.
"""
