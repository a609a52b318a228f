from fzn_sugar.relaxation.cuts.aggregation import Aggregation as Aggregation
from fzn_sugar.relaxation.cuts.aggregation import Gomory as Gomory

class Use:
    weight: int
    row: int
    previous: int
