from fzn_sugar.search.activity import Activity as Activity
