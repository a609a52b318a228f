from fzn_sugar.relaxation.cuts.cliques import Cliques as Cliques
