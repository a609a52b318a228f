"""Removing the values that fail when they are tried."""
