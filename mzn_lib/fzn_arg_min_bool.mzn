include "sugar_orders.mzn";

predicate fzn_minimum_arg_bool(array[int] of var bool: xs, var int: idx) =
  idx in index_set(xs) /\ sugar_arg_min(array1d(xs), min(index_set(xs)), idx);
