% Native. FlatZinc arrays start at 1, so the number of the first bin is passed along.
predicate sugar_bin_packing_load(
  array[int] of var int: load, int: first, array[int] of var int: bin, array[int] of int: weight
);

predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight
) =
  if length(load) = 0 then length(bin) = 0
  else sugar_bin_packing_load(load, min(index_set(load)), bin, weight) endif;
