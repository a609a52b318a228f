"""Build HTML and SVG in which a plain string is always text."""

import html

from .messages import printable


class Markup(str):
    """Finished markup, which `tag` does not escape again."""


def tag(name: str, *children: str, **attributes: str | float) -> Markup:
    """An element. In the name of an attribute `_` stands for `-`, and is dropped at the end."""
    opening = name + "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_escaped(value)}"'
        for key, value in attributes.items()
    )
    content = "".join(c if isinstance(c, Markup) else _escaped(c) for c in children)
    return Markup(f"<{opening}>{content}</{name}>")


def _escaped(value: str | float) -> str:
    return html.escape(printable(value)) if isinstance(value, str) else f"{round(value, 1):g}"
