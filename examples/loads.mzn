% Spread many parcels over lorries, so that each carries about the same weight.
include "bin_packing_load.mzn";

int: parcels = 400;
int: lorries = 50;
array[1..parcels] of int: weight = [1 + (parcels - i) * 20 div parcels | i in 1..parcels];
int: share = sum(weight) div lorries;
array[1..parcels] of var 1..lorries: lorry;
array[1..lorries] of var 0..share + 2: load;

constraint bin_packing_load(load, lorry, weight);

solve :: int_search(lorry, input_order, indomain_min) satisfy;
