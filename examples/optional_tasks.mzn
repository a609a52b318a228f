% Choose the most valuable orders that can be done in time, by one machine or by several.
include "cumulative_opt.mzn";
include "disjunctive_opt.mzn";

int: machines = 2;
set of int: Order = 1..10 + 2 * machines;
array[Order] of int: duration = [11 + i * i * 37 mod 41 | i in Order];
array[Order] of int: value = [10 + i * 53 mod 23 | i in Order];
array[Order] of int: release = [i * 29 mod 37 | i in Order];
int: deadline = 240 div machines + 20;

array[Order] of var opt 0..deadline: start;

constraint forall(i in Order)(start[i] >= release[i] /\ start[i] <= deadline - duration[i]);
constraint if machines = 1 then
  disjunctive(start, duration)
else
  cumulative(start, duration, [1 | i in Order], machines)
endif;

solve maximize sum(i in Order)(value[i] * occurs(start[i]));
