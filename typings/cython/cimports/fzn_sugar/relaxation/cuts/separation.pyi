from fzn_sugar.relaxation.cuts.separation import Separation as Separation
