from fzn_sugar.propagators.comparisons import Comparisons as Comparisons

EVERY: int

class Comparison:
    other: int
    when: int
