% Heavy in absolute values: lay 9 nodes in a row, with the shortest wires between them.
int: n = 9;
array[1..n] of var 1..n: place;
constraint forall(i, j in 1..n where i < j)(place[i] != place[j]);
solve :: int_search(place, input_order, indomain_min)
  minimize sum(i, j in 1..n where i < j /\ (i * j + i) mod 3 != 0)(abs(place[i] - place[j]));
