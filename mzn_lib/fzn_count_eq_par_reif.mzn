% Native: fzn_count_eq_par, reified and half reified.
predicate fzn_count_eq_par_reif(array[int] of var int: xs, int: value, int: n, var bool: b);
predicate fzn_count_eq_par_imp(array[int] of var int: xs, int: value, int: n, var bool: b);
