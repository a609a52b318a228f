from fzn_sugar.search.branching.fractions import Fractions as Fractions
