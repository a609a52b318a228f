"""The search tree, and what chooses its decisions."""
