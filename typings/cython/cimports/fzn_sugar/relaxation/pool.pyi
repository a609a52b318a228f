from fzn_sugar.relaxation.pool import Pool as Pool

class Use:
    norm: float
    total: float
    last: int
    active: bool
