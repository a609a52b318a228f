% The shortest round trip on a grid of streets, which may leave out every third town.
include "subcircuit.mzn";

int: n = 24;
array[1..n] of int: east = [(37 * i * i + 11 * i) mod 101 | i in 1..n];
array[1..n] of int: north = [(13 * i * i * i + 29 * i) mod 97 | i in 1..n];

array[1..n] of var 1..n: next;
array[1..n] of var int: leg =
  [[abs(east[i] - east[j]) + abs(north[i] - north[j]) | j in 1..n][next[i]] | i in 1..n];

constraint subcircuit(next) /\ forall(i in 1..n where i mod 3 > 0)(next[i] != i);

solve :: int_search(leg, max_regret, indomain_min) minimize sum(leg);
