% Order jobs on one machine for the least weighted time of completion.
include "disjunctive.mzn";
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 18;
array[1..n] of int: length = [draw(j, 2, 20) | j in 1..n];
array[1..n] of var 0..sum(length) + 30: start;
constraint forall(j in 1..n)(start[j] >= draw(50 + j, 0, 30));
constraint disjunctive(start, length);
solve minimize sum(j in 1..n)(draw(100 + j, 1, 9) * (start[j] + length[j]));
