from fzn_sugar.relaxation.simplex.matrix import Matrix as Matrix
