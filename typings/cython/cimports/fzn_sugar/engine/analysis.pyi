from fzn_sugar.engine.analysis import Analysis as Analysis

UNSEEN: int
NEEDED: int
REDUNDANT: int
ESSENTIAL: int

class Holder:
    bound: int
    event: int
