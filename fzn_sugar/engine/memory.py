"""What happens when compiled code cannot allocate. It cannot unwind, so the run ends here."""

from collections.abc import Callable

handlers: list[Callable[[], None]] = []
"""Each may save what it can, and need not return. The process exits with an error after them."""


def exhausted() -> None:
    for handler in reversed(handlers):
        handler()
