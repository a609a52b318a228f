from fzn_sugar.relaxation.simplex.factor import Factor as Factor
