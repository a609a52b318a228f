from fzn_sugar.relaxation.simplex.simplex import Simplex as Simplex

OPTIMAL: int
INFEASIBLE: int
UNBOUNDED: int
CUTOFF: int
UNFINISHED: int
