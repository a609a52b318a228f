"""The ways of searching, one to a file or folder."""
