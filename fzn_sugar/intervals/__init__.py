"""Interval arithmetic on the real numbers, rounded outwards. It knows no engine."""
