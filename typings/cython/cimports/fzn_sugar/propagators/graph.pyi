from fzn_sugar.propagators.graph import Graph as Graph

class Arc:
    tail: int
    head: int
    edge: int
    literal: int
