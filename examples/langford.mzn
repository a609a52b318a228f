% Langford's problem: lay out two each of 1..n so that k numbers lie between the two k's.
include "inverse.mzn";

int: n = 9;
array[1..2 * n] of var 1..2 * n: place;  % Of the first k, and at n + k, of the second.
array[1..2 * n] of var 1..2 * n: item;

constraint inverse(place, item);
constraint forall(k in 1..n)(place[n + k] = place[k] + k + 1);

solve :: int_search(place, first_fail, indomain_min) satisfy;
