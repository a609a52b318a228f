from fzn_sugar.flatzinc.scope import Scope as Scope

FLOATS: int
POSTPONED: int
NOTHING: int
WAITING: int
STARTED: int
DONE: int
