from cython import pointer

from fzn_sugar.engine.trail import Trail as Trail

DECIDED: int
FACT: int
IMPLIED: int
CLAUSE: int
STORED: int
CROSSED: int
SKIPPED: int
FIXED: int
ECHOED: int
NO_REASON: int

class Event:
    previous: int
    bound: int
    view: int
    earlier: int
    shortcut: int
    source: int
    payload: int
    level: int

class Level:
    events: int
    atoms: int
    saves: int

class Save:
    place: pointer[int]
    value: int
