% Invite the best company in which no two have quarrelled.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 130;
array[1..n] of var bool: invited;
constraint forall(i, j in 1..n where i < j /\ draw(i * n + j, 1, 100) <= 5)(
  not (invited[i] /\ invited[j]));
solve maximize sum(i in 1..n)(draw(i, 10, 99) * invited[i]);
