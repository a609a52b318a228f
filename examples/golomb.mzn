% The shortest ruler with n marks on which no two pairs of marks are the same distance apart.
include "all_different.mzn";

int: n = 9;
array[1..n] of var 0..n * n: mark;

constraint mark[1] = 0 /\ forall(i in 2..n)(mark[i - 1] < mark[i]);
constraint all_different(i, j in 1..n where i < j)(mark[j] - mark[i]);
constraint mark[2] - mark[1] < mark[n] - mark[n - 1];  % Not also its mirror image.

solve :: int_search(mark, input_order, indomain_min) minimize mark[n];
