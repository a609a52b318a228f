from fzn_sugar.flatzinc.lexer import Lexer as Lexer

ARRAY_OF: int
BOOL: int
CONSTRAINT: int
FALSE: int
FLOAT: int
INFINITE: int
INT: int
MAXIMIZE: int
MINIMIZE: int
OF: int
PREDICATE: int
SATISFY: int
SET_OF: int
SOLVE: int
TRUE: int
UNION: int
VAR: int
NAME: int
INTEGER: int
REAL: int
STRING: int
DOTS: int
COLONS: int
END: int
STRAY: int
