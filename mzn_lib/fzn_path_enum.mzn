include "tree.mzn";
include "sugar_graphs.mzn";

predicate fzn_path(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  sugar_path(from, to, sugar_first(ns), ns, es, source, sink);
