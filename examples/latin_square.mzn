% A Latin square with no symbol twice on either long diagonal.
include "all_different.mzn";

int: n = 24;
array[1..n, 1..n] of var 1..n: cell;

constraint forall(i in 1..n)(all_different(cell[i, ..]) /\ all_different(cell[.., i]));
constraint all_different(i in 1..n)(cell[i, i]) /\ all_different(i in 1..n)(cell[i, n + 1 - i]);

solve :: int_search(cell, first_fail, indomain_min) satisfy;
