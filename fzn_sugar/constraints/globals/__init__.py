"""The global constraints. Every module here is imported to fill the catalogue."""
