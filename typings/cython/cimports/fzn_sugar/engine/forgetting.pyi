from fzn_sugar.engine.forgetting import forget_clauses as forget_clauses
from fzn_sugar.engine.forgetting import recycle_literals as recycle_literals
