% Heavy in element: place 9 machines at 9 sites, so that busy pairs stand close together.
int: n = 9;
array[1..n, 1..n] of int: gap =
  array2d(1..n, 1..n, [abs(a div 3 - b div 3) + abs(a mod 3 - b mod 3) | a, b in 0..n - 1]);
array[1..n] of var 1..n: site;
constraint forall(i, j in 1..n where i < j)(site[i] != site[j]);
solve :: int_search(site, input_order, indomain_min)
  minimize sum(i, j in 1..n where i < j)(((i * i + 3 * j * i + j) mod 7) * gap[site[i], site[j]]);
