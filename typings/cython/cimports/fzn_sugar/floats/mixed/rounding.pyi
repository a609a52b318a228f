from fzn_sugar.floats.mixed.rounding import Combination as Combination
from fzn_sugar.floats.mixed.rounding import Rounding as Rounding

class Distance:
    weight: float
    error: float
    value: float
    bound: float
    sign: int
    index: int
    whole: bool
