from fzn_sugar.search.branching.brancher import Brancher as Brancher
from fzn_sugar.search.branching.brancher import Hints as Hints
from fzn_sugar.search.branching.brancher import halfway as halfway
from fzn_sugar.search.branching.brancher import towards as towards

AGAIN: int
PAUSE: int

def draw(state: int, count: int) -> int: ...
