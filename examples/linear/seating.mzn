% Match applicants and posts both ways round, where each side has its own costs.
include "inverse.mzn";
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 50;
array[1..n] of var 1..n: post; array[1..n] of var 1..n: holder;
constraint inverse(post, holder);
constraint sum(a in 1..n)([draw(9000 + a * n + p, 1, 40) | p in 1..n][post[a]]) <= 12 * n;
solve minimize sum(a in 1..n)([draw(a * n + p, 1, 99) | p in 1..n][post[a]])
  + sum(p in 1..n)([draw(5000 + a * n + p, 1, 99) | a in 1..n][holder[p]]);
