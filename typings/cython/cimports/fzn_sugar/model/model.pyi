from fzn_sugar.model.model import Model as Model

BOOL_VAR: int
INT_VAR: int
SET_VAR: int
FLOAT_VAR: int

class Call:
    name: int
    first: int
    count: int
    line: int
    column: int
    consistency: int
