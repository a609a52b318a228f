from fzn_sugar.floats.mixed.relaxation import MixedRelaxation as MixedRelaxation
from fzn_sugar.floats.mixed.relaxation import Separator as Separator
