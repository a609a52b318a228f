from fzn_sugar.constraints.loader import Loader as Loader
