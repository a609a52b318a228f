% The native forms of value_precede, value_precede_chain, arg_max and arg_min.

% Each of the values, but the first, occurs in xs only after the value before it has.
predicate sugar_precede_chain(array[int] of int: values, array[int] of var int: xs);

% index is that of the first greatest, or least, of xs, where the first entry is at first.
predicate sugar_arg_max(array[int] of var int: xs, int: first, var int: index);
predicate sugar_arg_min(array[int] of var int: xs, int: first, var int: index);
