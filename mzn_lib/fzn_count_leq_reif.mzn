% Native: fzn_count_leq, reified and half reified.
predicate fzn_count_leq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);
predicate fzn_count_leq_imp(array[int] of var int: xs, var int: value, var int: n, var bool: b);
