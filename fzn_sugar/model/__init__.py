"""A model as plain data: variables, calls, goal and annotations."""
