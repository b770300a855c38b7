"""What a new tuberculosis vaccine would do in a country, and whether it is worth its price."""

from tbdash.version import __version__

__all__ = ["__version__"]
