% A round from home to the towns whose prizes are worth the way.
include "subcircuit.mzn";
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 45;
array[1..n, 1..n] of int: cost = array2d(1..n, 1..n, [
  if i = j then draw(900 + i, 5, 40)
  else abs(draw(i, 0, 150) - draw(j, 0, 150)) + abs(draw(n + i, 0, 150) - draw(n + j, 0, 150)) endif
  | i, j in 1..n]);
array[1..n] of var 1..n: next;
constraint subcircuit(next) /\ next[1] != 1;
solve minimize sum(i in 1..n)(cost[i, next[i]]);
