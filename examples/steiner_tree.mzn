% The shortest network that joins every fifth town, by way of any of the others.
include "steiner.mzn";

int: n = 100;
int: m = 3 * n;
function int: noise(int: k) = let { int: a = (7919 * k + 1425) mod 10007 } in (a * a + k) mod 10009;
array[1..m] of int: from = [if e < n then e + 1 else 1 + noise(3 * e) mod n endif | e in 1..m];
array[1..m] of int: to = [
  if e < n then 1 + noise(3 * e + 1) mod e
  else 1 + (from[e] + noise(3 * e + 1) mod (n - 1)) mod n endif
  | e in 1..m
];
array[1..m] of int: length = [1 + noise(3 * e + 2) mod 50 | e in 1..m];

array[1..n] of var bool: nodes;
array[1..m] of var bool: edges;
var 0..sum(length): total;

constraint forall(v in 1..n where v mod 5 = 0)(nodes[v]);
constraint steiner(n, m, from, to, length, nodes, edges, total);

solve minimize total;
