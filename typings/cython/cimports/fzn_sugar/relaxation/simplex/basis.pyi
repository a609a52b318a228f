from fzn_sugar.relaxation.simplex.basis import Basis as Basis

PRIMAL_TOLERANCE: float
DUAL_TOLERANCE: float

class Variable:
    value: float
    lower: float
    upper: float
    weight: float
    basic: int
    slack: int
    suspect: int
    touched: int
    pending: int
    cost: float
    shift: float
    given_cost: float
    given_lower: float
    given_upper: float

class Standing:
    objective: float
    travel: float
    shifted: bool
    perturbed: bool
    polishing: bool

def violation(it: Variable) -> float: ...
def direction_from(it: Variable, at_lower: bool) -> int: ...
