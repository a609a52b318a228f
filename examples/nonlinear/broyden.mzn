% Broyden's tridiagonal system of equations.
int: n = 40;
array[0..n + 1] of var -100.0..100.0: x;
constraint x[0] = 0.0 /\ x[n + 1] = 0.0;
constraint forall(i in 1..n)((3.0 - 2.0 * x[i]) * x[i] - x[i - 1] - 2.0 * x[i + 1] + 1.0 = 0.0);
solve satisfy;
