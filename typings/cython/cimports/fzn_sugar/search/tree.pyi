from fzn_sugar.search.tree import Tree as Tree
