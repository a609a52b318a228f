from fzn_sugar.search.branching import Brancher as Brancher
from fzn_sugar.search.branching import Hints as Hints
from fzn_sugar.search.branching import halfway as halfway
from fzn_sugar.search.branching import towards as towards

AGAIN: int
PAUSE: int

def draw(state: int, count: int) -> int: ...
