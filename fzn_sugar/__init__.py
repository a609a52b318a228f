"""A learning constraint solver for MiniZinc and Python."""

__version__ = "0.1.0"
