% Place each pupil in a workshop, within its seats, by preference and with friends together.
include "global_cardinality.mzn";
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: pupils = 150; int: shops = 12;
array[1..pupils] of var 1..shops: choice;
constraint global_cardinality(choice, 1..shops, [10 | s in 1..shops], [14 | s in 1..shops]);
constraint forall(p in 1..20)(choice[p] = choice[pupils - p]);
solve maximize sum(p in 1..pupils)([draw(p * shops + s, 0, 20) + s | s in 1..shops][choice[p]]);
