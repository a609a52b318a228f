% Native: at least n of the xs equal value.
predicate fzn_at_least_int(int: n, array[int] of var int: xs, int: value);
