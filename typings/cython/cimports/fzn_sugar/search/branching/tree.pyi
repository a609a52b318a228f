from fzn_sugar.search.branching.tree import Tree as Tree
