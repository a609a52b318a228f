"""The few names from `typing` that the command uses, without importing it.

`typing` brings `re` and `enum` with it, and takes as long to import as Python takes to start.
"""

from collections import namedtuple

__all__ = ["Any", "Generic", "NamedTuple", "NoReturn", "Protocol", "TypeAlias", "TypeVar"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Generic, NamedTuple, NoReturn, Protocol, TypeAlias, TypeVar
else:
    Any = NoReturn = Protocol = TypeAlias = object

    def TypeVar(name: str, bound: object = None) -> type:
        return object

    class Generic:
        def __class_getitem__(cls, parameters: object) -> type:
            return cls

    class _Fields(type):
        def __new__(cls, name: str, bases: tuple[type, ...], members: dict[str, Any]) -> type:
            plain = super().__new__(cls, name, (), members)
            if not bases:
                return plain
            fields = list(plain.__annotations__)
            defaults = [members[field] for field in fields if field in members]
            return namedtuple(name, fields, defaults=defaults, module=members["__module__"])

    class NamedTuple(metaclass=_Fields):
        """For classes with fields only."""
