"""Solvers for what goes beyond one objective: several goals, all optima, and `on_restart`."""
