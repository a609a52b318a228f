% Native: the items in any one bin weigh no more than the capacity.
predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight);
