% Give each worker a job, where the first few workers know only the first few jobs.
include "inverse.mzn";

int: n = 30;
int: few = 10;
array[1..n] of var 1..n: job;
array[1..n] of var 1..n: worker;

constraint forall(w in 1..few)(job[w] <= few);
constraint inverse(job, worker) :: domain;

solve :: int_search(reverse(job), input_order, indomain_min) satisfy;
