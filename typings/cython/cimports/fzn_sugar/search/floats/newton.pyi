from fzn_sugar.search.floats.newton import Newton as Newton
