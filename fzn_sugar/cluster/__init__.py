"""Solving on a Dask cluster, as many short tasks that each search one subproblem."""
