% Native: fzn_count_leq, reified.
predicate fzn_count_leq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);
