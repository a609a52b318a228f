% Fill every bin exactly.
include "bin_packing.mzn";

int: bins = 7;
array[int] of int: weight = [
  49, 48, 47, 45, 44, 41, 40, 37, 35, 34, 33, 31, 29, 28, 27, 26, 25, 23, 21, 19, 18
];
array[index_set(weight)] of var 1..bins: bin;

constraint bin_packing(100, bin, weight);

solve :: int_search(bin, input_order, indomain_min) satisfy;
