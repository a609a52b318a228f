% A roster whose rules are an automaton: two to four days of one shift, then a rest.
include "globals.mzn";
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: staff = 14; int: days = 14;
array[1..staff, 1..days] of var 1..3: shift;  % Rest, day and night.
constraint forall(s in 1..staff)(regular(shift[s, ..], 9, 3,
  [|1,2,6|0,3,0|1,4,0|1,5,0|1,0,0|0,0,7|1,0,8|1,0,9|1,0,0|], 1, 1..9));
constraint forall(d in 1..days)(global_cardinality(shift[.., d], [2, 3], [5, 3], [7, 4]));
solve minimize sum(s in 1..staff, d in 1..days)(
  [0, draw(s * days + d, 1, 30), draw(999 + s * days + d, 5, 40)][shift[s, d]]);
