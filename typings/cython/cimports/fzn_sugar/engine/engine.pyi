from fzn_sugar.engine.engine import Engine as Engine
from fzn_sugar.engine.engine import Propagator as Propagator
from fzn_sugar.engine.engine import Watchdog as Watchdog

FAST: int
LINEAR: int
SLOW: int
SLOWEST: int
QUEUES: int
WAKE: int
WAKE_BY_OTHERS: int

class Subscription:
    propagator: object
    tag: int
