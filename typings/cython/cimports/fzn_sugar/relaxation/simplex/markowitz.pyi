from fzn_sugar.relaxation.simplex.markowitz import Markowitz as Markowitz
