from fzn_sugar.relaxation.simplex.pivoting import Pivoting as Pivoting

class Breakpoint:
    ratio: float
    size: float
    drop: float
    variable: int
