"""Floats: made exact where integers determine them, and otherwise solved through the simplex."""
