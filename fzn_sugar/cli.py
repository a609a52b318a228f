"""The entry point. Every launcher that `--register` has written imports it from here."""

from fzn_sugar.command.main import main

__all__ = ["main"]
