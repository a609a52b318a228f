% Native: n < the number of xs that equal value.
predicate fzn_count_lt(array[int] of var int: xs, var int: value, var int: n);
