include "tree.mzn";
include "sugar_graphs.mzn";

predicate fzn_dwst(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  var int: root, array[int] of var bool: es, var int: weight_bound
) =
  sugar_dsteiner(from, to, 1, [true | n in 1..N], es, root, w, weight_bound) /\
  sugar_weight(w, es, weight_bound);
