% Native: the tasks do not overlap. One of no length may lie anywhere.
predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration);
