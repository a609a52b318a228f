"""The linear relaxation: rows, cuts, and exact reasoning from a floating-point simplex."""
