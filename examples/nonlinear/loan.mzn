% The monthly interest at which 36 payments of 330 repay a loan of 10,000.
int: months = 36;
var 0.0..0.1: rate;
array[0..months] of var 0.0..20000.0: owed;
constraint owed[0] = 10000.0 /\ owed[months] = 0.0;
constraint forall(m in 1..months)(owed[m] = owed[m - 1] * (1.0 + rate) - 330.0);
solve satisfy;
output ["rate = \(rate)\n"];
