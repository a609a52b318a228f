"""A sparse bounded dual simplex, in floating point. It knows no engine.

One object holds the state, in layers that each extend the one before: `Matrix`, `Basis`,
`Pivoting` and `Simplex`. The inverse of the basis is a `Factor`, which `Markowitz` computes.
"""
