% Native. FlatZinc arrays start at 1, so the number of the first bin is passed along.
predicate sugar_bin_packing_capa(
  array[int] of int: capacity, int: first, array[int] of var int: bin, array[int] of int: weight
);

predicate fzn_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight
) =
  if length(capacity) = 0 then length(bin) = 0
  else sugar_bin_packing_capa(capacity, min(index_set(capacity)), bin, weight) endif;
