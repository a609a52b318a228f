from fzn_sugar.constraints.translation import Translation as Translation
