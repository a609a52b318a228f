% Native. FlatZinc arrays start at 1, so the number of the first node is passed along.
predicate sugar_circuit(array[int] of var int: xs, int: first);

predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) = 0 then true else sugar_circuit(xs, min(index_set(xs))) endif;
