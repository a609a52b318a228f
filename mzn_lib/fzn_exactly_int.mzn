% Native: exactly n of the xs equal value.
predicate fzn_exactly_int(int: n, array[int] of var int: xs, int: value);
