"""The table of constraints by name, filled by the decorators here.

A signature names the kind of each argument, and so what the posting function is given:

    int     an integer                  var      a term
    bool    True or False               lit      a literal
    set     an IntSet                   setvar   a sets.SetTerm
    float   a float                     real     a float term

with `[]` after any of them for a list. A function raises ModelError for arguments that make no
sense, and lets the builder's Unsatisfiable pass.
"""

import os
from collections.abc import Callable

from fzn_sugar.constraints.builder import TRUE, Builder
from fzn_sugar.light_typing import Any, TypeAlias, TypeVar

Poster: TypeAlias = Callable[..., None]
AnyPoster = TypeVar("AnyPoster", bound=Poster)

_TABLE: dict[str, dict[int, tuple[list[str], Poster]]] = {}

# Imported one by one until a name is found, so that a small model starts fast.
_MODULES = ["relations", "logic", "arithmetic", "elements", "counting", "sets"]


def constraint(names: str, signature: str) -> Callable[[AnyPoster], AnyPoster]:
    """Enter `post(builder, *arguments)` under one or more names."""

    def enter(post: AnyPoster) -> AnyPoster:
        kinds = signature.split()
        for name in names.split():
            _TABLE.setdefault(name, {})[len(kinds)] = kinds, post
        return post

    return enter


def relation(names: str, signature: str) -> Callable[[AnyPoster], AnyPoster]:
    """Enter a constraint with its `_reif` and `_imp` forms.

    `post(builder, *arguments, when, holds)` posts that if the literal `when` is true, then the
    constraint holds, or with `holds` False, that it does not.
    """

    def enter(post: AnyPoster) -> AnyPoster:
        def plain(b: Builder, *arguments: Any) -> None:
            post(b, *arguments, TRUE, True)

        def implied(b: Builder, *arguments: Any) -> None:
            post(b, *arguments, True)

        for name in names.split():
            constraint(name, signature)(plain)
            constraint(f"{name}_imp", f"{signature} lit")(implied)
            constraint(f"{name}_reif", f"{signature} lit")(reified(post))
        return post

    return enter


class reified:
    """The form of a relation whose last argument says whether it holds."""

    def __init__(self, post: Poster) -> None:
        self.post = post

    def __call__(self, b: Builder, *arguments: Any) -> None:
        self.post(b, *arguments, True)
        self.post(b, *arguments[:-1], arguments[-1] ^ 1, False)


def result_place(name: str) -> int:
    """Which argument says whether the rest hold, if the constraint has a reified form. Else -1."""
    forms = forms_of(name).items()
    return max((count - 1 for count, (_, post) in forms if isinstance(post, reified)), default=-1)


def forms_of(name: str) -> dict[int, tuple[list[str], Poster]]:
    """A constraint's signature and function, by its number of arguments. Empty if unknown."""
    for module in _MODULES:
        if name in _TABLE:
            break
        __import__(f"fzn_sugar.constraints.{module}")
    for folder in ("floats", "globals") if "float" in name else ("globals", "floats"):
        if name not in _TABLE:
            _import_all(folder)
    return _TABLE.get(name, {})


def all_names() -> list[str]:
    forms_of("")
    return sorted(_TABLE)


def _import_all(folder: str) -> None:
    for file in sorted(os.listdir(os.path.join(os.path.dirname(__file__), folder))):
        if file.endswith(".py") and file != "__init__.py":
            __import__(f"fzn_sugar.constraints.{folder}.{file[:-3]}")
