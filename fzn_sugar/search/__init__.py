"""Branching, restarts, optimisation, shaving, neighbourhoods and workers."""
