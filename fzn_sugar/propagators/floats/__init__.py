"""Propagators on floats, which round outwards."""
