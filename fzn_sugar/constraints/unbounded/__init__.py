"""Integers that were declared without bounds, reasoned about in exact arithmetic.

The engine holds every integer within ±2^62. For an unbounded variable that is an assumption, so a
search that finishes has proved nothing until `completeness.py` shows that the assumption is safe.
"""
