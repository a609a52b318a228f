from fzn_sugar.search.floats.descent import Descent as Descent
