% Native. FlatZinc arrays start at 1, so the first index of each is passed along.
predicate sugar_inverse(
  array[int] of var int: xs, int: x_first, array[int] of var int: ys, int: y_first
);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) = 0 \/ length(invf) = 0 then length(f) = length(invf)
  else sugar_inverse(f, min(index_set(f)), invf, min(index_set(invf))) endif;
