from fzn_sugar.relaxation.cuts.selection import Selection as Selection
from fzn_sugar.relaxation.cuts.selection import Separator as Separator

SUBTOUR: int
ENERGY: int
CLIQUE: int
COVER: int
ROUNDING: int
GOMORY: int
ZERO_HALF: int
KINDS: int

class Offer:
    efficacy: float
    norm: float
    kind: int

class Link:
    weight: float
    cut: int
    previous: int
