from fzn_sugar.relaxation.cuts.rounding import Rounding as Rounding

class Part:
    weight: int
    value: float
    norm: float
    source: int
    flipped: bool
