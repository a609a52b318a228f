"""Searching with floats: what happens once the integers are fixed."""
