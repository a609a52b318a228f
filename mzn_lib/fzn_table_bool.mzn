% Native: xs is one of the rows, which follow each other in cells.
predicate fzn_table_bool(array[int] of var bool: xs, array[int] of bool: cells);

predicate fzn_table_bool(array[int] of var bool: xs, array[int, int] of bool: tuples) =
  if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else fzn_table_bool(array1d(xs), array1d(tuples)) endif;
