% Native: fzn_at_most_int, reified.
predicate fzn_at_most_int_reif(int: n, array[int] of var int: xs, int: value, var bool: b);
