"""A metal-cutting laboratory that opens from a link."""

__version__ = "1.0.0"
