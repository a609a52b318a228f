% Walk the whole tree of 13 queens: the last constraint refuses every board once it is full.
int: n = 13;
array[1..n] of var 1..n: q;
constraint forall(i, j in 1..n where i < j)(
  q[i] != q[j] /\ q[i] + i != q[j] + j /\ q[i] - i != q[j] - j
);
constraint sum(q) != n * (n + 1) div 2;
solve :: int_search(q, first_fail, indomain_min) satisfy;
