% The native forms of regular, regular_nfa, mdd and mdd_nondet.

% The transitions have a row for each state from 1 on, and a column for each symbol.
predicate sugar_regular(
  array[int] of var int: xs, set of int: symbols, array[int] of int: transitions, int: start,
  set of int: accepting
);
predicate sugar_regular_reif(
  array[int] of var int: xs, set of int: symbols, array[int] of int: transitions, int: start,
  set of int: accepting, var bool: b
);

predicate sugar_regular_nfa(
  array[int] of var int: xs, set of int: symbols, array[int] of set of int: transitions,
  int: start, set of int: accepting
);
predicate sugar_regular_nfa_reif(
  array[int] of var int: xs, set of int: symbols, array[int] of set of int: transitions,
  int: start, set of int: accepting, var bool: b
);

% The edges lead from node 1 to node 0.
predicate sugar_mdd(
  array[int] of var int: xs, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: to
);
