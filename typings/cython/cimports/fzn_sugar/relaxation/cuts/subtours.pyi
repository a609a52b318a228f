from fzn_sugar.relaxation.cuts.subtours import Subtours as Subtours

class Arc:
    offset: int
    sign: int
    column: int
    tail: int
    head: int

class Circuit:
    nodes: int
    first: int
