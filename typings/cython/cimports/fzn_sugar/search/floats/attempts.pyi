from fzn_sugar.search.floats.attempts import Attempts as Attempts
