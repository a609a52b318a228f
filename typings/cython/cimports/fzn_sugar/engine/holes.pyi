from fzn_sugar.engine.holes import has_holes as has_holes
from fzn_sugar.engine.holes import need_absent as need_absent
from fzn_sugar.engine.holes import next_hole as next_hole
from fzn_sugar.engine.holes import nth_value as nth_value
from fzn_sugar.engine.holes import ranges as ranges
from fzn_sugar.engine.holes import remove_gaps as remove_gaps
from fzn_sugar.engine.holes import value_literals as value_literals
