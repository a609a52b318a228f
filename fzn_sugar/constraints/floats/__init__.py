"""Constraints on floats. The catalogue imports every file here."""
