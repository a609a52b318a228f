"""The Python API. Expressions become the same constraint calls that a FlatZinc file holds."""
