from fzn_sugar.search.strategies.violations.wiring import Wiring as Wiring

class Edge:
    factor: int
    reader: int
    input: int
