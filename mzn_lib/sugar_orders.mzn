% The native forms of lex_less, lex_lesseq, value_precede, value_precede_chain, arg_max and arg_min.

% xs comes before ys in lexicographic order. These have names of their own, as MiniZinc 2.10 would
% write the annotations of fzn_lex_lesseq_int's parameters into the FlatZinc.
predicate sugar_lex_less_int(array[int] of var int: xs, array[int] of var int: ys);
predicate sugar_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys);
predicate sugar_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys);
predicate sugar_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys);

% Each of the values, but the first, occurs in xs only after the value before it has.
predicate sugar_precede_chain(array[int] of int: values, array[int] of var int: xs);

% index is that of the first greatest, or least, of xs, where the first entry is at first.
predicate sugar_arg_max(array[int] of var int: xs, int: first, var int: index);
predicate sugar_arg_min(array[int] of var int: xs, int: first, var int: index);
