% Native. FlatZinc arrays start at 1, so the number of the first node is passed along.
include "subgraph.mzn";  % The standard files that these replace bring it in.

function int: sugar_first(array[int] of var bool: ns) =
  if length(ns) = 0 then 1 else min(index_set(ns)) endif;

predicate sugar_dag(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es
);
predicate sugar_connected(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es
);
predicate sugar_tree(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es
);
predicate sugar_dreachable(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: root
);
predicate sugar_dtree(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: root
);
predicate sugar_path(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: source, var int: sink
);
predicate sugar_dpath(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: source, var int: sink
);

% The same trees and paths, where the selected edges weigh no more than the limit.
predicate sugar_steiner(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, array[int] of int: w, var int: limit
);
predicate sugar_dsteiner(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: root, array[int] of int: w, var int: limit
);
predicate sugar_bounded_path(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: source, var int: sink, array[int] of int: w,
  var int: limit
);
predicate sugar_bounded_dpath(
  array[int] of int: from, array[int] of int: to, int: first, array[int] of var bool: ns,
  array[int] of var bool: es, var int: source, var int: sink, array[int] of int: w,
  var int: limit
);

% The weight is also stated as a sum, for presolve, cores and the relaxation to read.
predicate sugar_weight(array[int] of int: w, array[int] of var bool: es, var int: total) =
  total = sum(e in index_set(es))(w[e] * es[e]);
