include "sugar_graphs.mzn";

predicate fzn_dag(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  sugar_dag(from, to, sugar_first(ns), ns, es);
