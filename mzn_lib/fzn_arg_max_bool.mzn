include "sugar_orders.mzn";

predicate fzn_maximum_arg_bool(array[int] of var bool: xs, var int: idx) =
  idx in index_set(xs) /\ sugar_arg_max(array1d(xs), min(index_set(xs)), idx);
