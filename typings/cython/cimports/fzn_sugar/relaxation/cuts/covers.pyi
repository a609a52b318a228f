from fzn_sugar.relaxation.cuts.covers import Covers as Covers

SEED: int
HELD: int
FREE: int

class Item:
    weight: int
    value: float
    column: int
    flipped: bool
    role: int
    lifted: int
