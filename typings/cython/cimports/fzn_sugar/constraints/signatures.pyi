from fzn_sugar.constraints.signatures import Form as Form
from fzn_sugar.constraints.signatures import match_forms as match_forms

AN_INT: int
A_VAR: int
A_BOOL: int
A_LIT: int
A_SET: int
A_SETVAR: int
A_FLOAT: int
A_REAL: int
MANY: int
