"""Classical mathematics: no circuit is built here.

The modules of this folder hold the functions that users and circuits call. ``fast`` holds the
machinery behind the transform and the moments.
"""
