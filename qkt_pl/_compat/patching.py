from .wrappers import layers

__all__ = ["layers"]
