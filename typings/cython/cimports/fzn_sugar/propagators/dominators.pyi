from fzn_sugar.propagators.dominators import Dominators as Dominators
