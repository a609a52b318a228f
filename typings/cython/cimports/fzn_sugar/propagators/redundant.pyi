from fzn_sugar.propagators.redundant import Redundant as Redundant
