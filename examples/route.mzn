% The shortest walk of a few steps between towns, from a matrix of distances.
int: towns = 150;
int: stops = 6;
array[1..towns, 1..towns] of int: distance =
  array2d(1..towns, 1..towns, [(37 * a * a * b + 11 * (a + b * b)) mod 211 + 1 | a, b in 1..towns]);
array[1..stops] of var 1..towns: town;

solve :: int_search(town, input_order, indomain_min)
  minimize sum(s in 2..stops)(distance[town[s - 1], town[s]]);
