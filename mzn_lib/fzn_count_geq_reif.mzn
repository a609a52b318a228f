% Native: fzn_count_geq, reified.
predicate fzn_count_geq_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);
