% Native: xs comes before ys in lexicographic order.
predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys);
