from fzn_sugar.intervals.operations import curvature as curvature
from fzn_sugar.intervals.operations import evaluate as evaluate
from fzn_sugar.intervals.operations import narrow_first as narrow_first
from fzn_sugar.intervals.operations import narrow_result as narrow_result
from fzn_sugar.intervals.operations import narrow_second as narrow_second
from fzn_sugar.intervals.operations import slope as slope

TIMES: int
DIVIDE: int
POWER: int
