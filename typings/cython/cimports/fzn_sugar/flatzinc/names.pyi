from fzn_sugar.flatzinc.names import Names as Names

class Slot:
    hash: int
    successor: int
