% Choose the links to build, and send goods over them from the first town to all the others.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 22; set of int: Link = 1..110;
array[Link] of int: from = [(k - 1) mod n + 1 | k in Link];
array[Link] of int: to = [(from[k] + if k <= n then 0 else draw(k, 1, n - 2) endif) mod n + 1 | k in Link];
array[2..n] of int: need = array1d(2..n, [draw(200 + t, 0, 9) | t in 2..n]);
array[Link] of var 0..sum(need): flow;
array[Link] of var bool: built;
constraint forall(k in Link)(flow[k] > 0 -> built[k]);
constraint forall(t in 2..n)(
  sum(k in Link where to[k] = t)(flow[k]) - sum(k in Link where from[k] = t)(flow[k]) = need[t]);
solve minimize sum(k in Link)(draw(300 + k, 40, 160) * built[k] + draw(500 + k, 1, 6) * flow[k]);
