% Native: the xs differ, except where they take a free value.
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except);
