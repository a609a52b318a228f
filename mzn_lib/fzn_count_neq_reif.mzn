% Native: fzn_count_neq, reified.
predicate fzn_count_neq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);
