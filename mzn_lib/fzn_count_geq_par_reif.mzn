% Native: fzn_count_geq_par, reified.
predicate fzn_count_geq_par_reif(array[int] of var int: xs, int: value, int: n, var bool: b);
