from fzn_sugar.constraints.shortcuts import make_marks as make_marks
from fzn_sugar.constraints.shortcuts import name_literal as name_literal
from fzn_sugar.constraints.shortcuts import post_directly as post_directly
from fzn_sugar.constraints.shortcuts import shapes_of as shapes_of
