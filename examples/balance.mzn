% Give each job one of its machines, so that no machine has more jobs than it has to.
include "global_cardinality.mzn";

int: machines = 6;
int: jobs = 25;
array[1..jobs] of var 1..machines: machine;
array[1..machines] of var 0..jobs: load;

constraint forall(j in 1..jobs)(machine[j] != j * j mod machines + 1);
constraint global_cardinality(machine, [m | m in 1..machines], load);

solve :: int_search(machine, first_fail, indomain_min) minimize max(load);
