% Native: xs is one of the rows, which follow each other in cells.
predicate fzn_table_int(array[int] of var int: xs, array[int] of int: cells);

predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  if length(xs) = 0 then card(index_set_1of2(tuples)) > 0
  else fzn_table_int(array1d(xs), array1d(tuples)) endif;
