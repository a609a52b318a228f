% The shortest ruler with 10 marks on which no two distances are equal.
int: n = 10;
array[1..n] of var 0..n * n: mark;
array[int] of var 1..n * n: distance = [mark[j] - mark[i] | i, j in 1..n where i < j];
constraint mark[1] = 0;
constraint forall(i, j in index_set(distance) where i < j)(distance[i] != distance[j]);
constraint distance[1] < distance[length(distance)];
solve :: int_search(mark, input_order, indomain_min) minimize mark[n];
