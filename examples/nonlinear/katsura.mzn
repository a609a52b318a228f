% Katsura's equations from magnetism, and a solution in which no unknown is near 0.
int: n = 7;
array[0..n] of var -1.0..1.0: u;
constraint sum(i in -n..n)(u[abs(i)]) = 1.0;
constraint forall(m in 0..n - 1)(
  sum(i in -n..n where abs(m - i) <= n)(u[abs(i)] * u[abs(m - i)]) = u[m]);
constraint forall(i in 0..n)(u[i] * u[i] >= 0.0001);
solve satisfy;
