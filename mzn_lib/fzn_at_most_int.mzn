% Native: at most n of the xs equal value.
predicate fzn_at_most_int(int: n, array[int] of var int: xs, int: value);
