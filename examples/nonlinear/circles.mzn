% The largest nine equal circles that fit in a rectangle of 3 by 2.
int: n = 9;
var 0.0..1.0: radius;
array[1..n] of var 0.0..3.0: x;
array[1..n] of var 0.0..2.0: y;
function var float: squared(var float: a) = a * a;
constraint forall(i in 1..n)(
  radius <= x[i] /\ x[i] <= 3.0 - radius /\ radius <= y[i] /\ y[i] <= 2.0 - radius);
constraint forall(i, j in 1..n where i < j)(
  squared(x[i] - x[j]) + squared(y[i] - y[j]) >= 4.0 * squared(radius));
constraint forall(i in 2..n)(x[i - 1] <= x[i]);
solve maximize radius;
