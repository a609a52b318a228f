from fzn_sugar.intervals.elementary import bend as bend
from fzn_sugar.intervals.elementary import derivative as derivative
from fzn_sugar.intervals.elementary import image as image
from fzn_sugar.intervals.elementary import nearest as nearest
from fzn_sugar.intervals.elementary import preimage as preimage
from fzn_sugar.intervals.elementary import widened as widened

SQUARE: int
SQRT: int
COSH: int
ACOSH: int
EXP: int
LN: int
EXP2: int
LOG2: int
EXP10: int
LOG10: int
SINH: int
ASINH: int
TANH: int
ATANH: int
SIN: int
ASIN: int
COS: int
ACOS: int
TAN: int
ATAN: int
