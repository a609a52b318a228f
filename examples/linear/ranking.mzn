% The ranking of teams that contradicts their results the least.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 22;
array[1..n, 1..n] of var 0..1: above;
constraint forall(i in 1..n)(above[i, i] = 0);
constraint forall(i, j in 1..n where i < j)(above[i, j] + above[j, i] = 1);
constraint forall(i, j, k in 1..n where i < j /\ i < k /\ j != k)(above[i, j] + above[j, k] + above[k, i] <= 2);
solve maximize sum(i, j in 1..n)(draw(i * n + j, 0, 20) * above[i, j]);
