% Six points in a unit square cannot all be 0.61 apart.
int: n = 6;
array[1..n] of var 0.0..1.0: x;
array[1..n] of var 0.0..1.0: y;
function var float: squared(var float: a) = a * a;
constraint forall(i, j in 1..n where i < j)(
  squared(x[i] - x[j]) + squared(y[i] - y[j]) >= 0.61 * 0.61);
constraint forall(i in 2..n)(x[i - 1] <= x[i]);
solve satisfy;
