% Open eight of the sites, so that people walk the least to their own.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: n = 70;
array[1..n, 1..n] of int: walk = array2d(1..n, 1..n, [
  abs(draw(i, 0, 99) - draw(j, 0, 99)) + abs(draw(n + i, 0, 99) - draw(n + j, 0, 99)) | i, j in 1..n]);
array[1..n] of var bool: open;
array[1..n] of var 1..n: site;
constraint sum(open) = 8;
constraint forall(i in 1..n)(open[site[i]]);
solve minimize sum(i in 1..n)(draw(500 + i, 1, 9) * walk[i, site[i]]);
