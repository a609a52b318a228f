% Heavy in element on variables: a permutation whose square is far from it.
int: n = 10;
array[1..n] of var 1..n: next;
constraint forall(i, j in 1..n where i < j)(next[i] != next[j]);
solve :: int_search(next, input_order, indomain_min)
  maximize sum(i in 1..n)((i mod 4 + 1) * next[next[i]] - (i mod 3) * next[i]);
