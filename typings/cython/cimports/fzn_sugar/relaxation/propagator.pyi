from fzn_sugar.relaxation.propagator import Relaxation as Relaxation

PRESENT: int
UNDER_WAY: int
SOLVED: int
CLOSED: int
