"""Cutting planes: rows that hold for every integer solution, and not for the simplex's point.

Floating point chooses multipliers, divisors and sets. Each cut is then derived in exact integers
from the bounds at the root, and an overflow drops it. `separation` is the way in.
"""
