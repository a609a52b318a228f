% Native: fzn_exactly_int, reified and half reified.
predicate fzn_exactly_int_reif(int: n, array[int] of var int: xs, int: value, var bool: b);
predicate fzn_exactly_int_imp(int: n, array[int] of var int: xs, int: value, var bool: b);
