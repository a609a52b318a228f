"""Local search on the violations of constraints. The engine confirms what it finds."""
