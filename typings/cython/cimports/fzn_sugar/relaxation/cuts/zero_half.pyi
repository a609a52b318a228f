from fzn_sugar.relaxation.cuts.zero_half import ZeroHalf as ZeroHalf
