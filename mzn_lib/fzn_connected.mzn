include "reachable.mzn";
include "sugar_graphs.mzn";

predicate fzn_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  sugar_connected(from, to, sugar_first(ns), ns, es);
