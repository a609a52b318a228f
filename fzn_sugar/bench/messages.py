"""Text for the user: the one error that ends the command, and outside text made safe to show."""

import sys


class BenchError(Exception):
    """Something that the user can mend. The message says what."""


def warn(text: str) -> None:
    print(printable(text), file=sys.stderr)


def printable(text: str) -> str:
    """Replace the characters that would drive a terminal or break an XML file."""
    return "".join(c if c.isprintable() or c == "\n" else "\ufffd" for c in text)


def gist(output: str) -> str:
    """What a failed program wrote, on one line, from its first mention of an error."""
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    start = next((i for i, line in enumerate(lines) if "error" in line.lower()), -3)
    return " ".join(lines[start:][:3])[:400]
