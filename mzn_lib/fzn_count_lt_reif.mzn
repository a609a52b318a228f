% Native: fzn_count_lt, reified.
predicate fzn_count_lt_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);
