from fzn_sugar.search.strategies.violations.scores import Scores as Scores

class Edge:
    factor: int
    reader: int
    input: int

class Change:
    value: int
    node: int

def make_change(node: int, value: int) -> Change: ...
def nearest(value: int, low: int, high: int) -> int: ...
def distance(value: int, low: int, high: int) -> int: ...
def arithmetic(kind: int, x: int, y: int) -> int: ...
