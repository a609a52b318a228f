% Native: xs comes before ys in lexicographic order.
predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys);
