% Native: fzn_exactly_int, reified.
predicate fzn_exactly_int_reif(int: n, array[int] of var int: xs, int: value, var bool: b);
