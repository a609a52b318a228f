include "tree.mzn";
include "sugar_graphs.mzn";

predicate fzn_steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  sugar_steiner(from, to, 1, ns, es, w, weight_bound) /\
  sugar_weight(w, es, weight_bound);
