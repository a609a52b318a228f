% A job shop: each job visits every machine once, in an order of its own.
include "disjunctive.mzn";

int: jobs = 14;
int: machines = 10;
int: shortest = 0;  % With 1, every step takes time, and the constraint is disjunctive_strict.
set of int: Job = 1..jobs;
set of int: Step = 1..machines;

% Arbitrary but repeatable data.
function int: noise(int: j, int: k) = (j * j * 7919 + k * k * k * 104729 + j * k * 613) mod 1009;
array[Job, Step] of int: duration =
  array2d(Job, Step, [max(shortest, noise(j, k) mod 110 - 15) | j in Job, k in Step]);
array[Job, Step] of Step: machine =
  array2d(Job, Step, [m | j in Job, m in arg_sort([noise(k, j + jobs) | k in Step])]);

array[Job, Step] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall(j in Job, k in 2..machines)(start[j, k - 1] + duration[j, k - 1] <= start[j, k]);
constraint forall(j in Job)(start[j, machines] + duration[j, machines] <= makespan);
constraint forall(m in Step)(
  disjunctive(
    [start[j, k] | j in Job, k in Step where machine[j, k] = m],
    [duration[j, k] | j in Job, k in Step where machine[j, k] = m]
  )
);

solve :: int_search(array1d(start) ++ [makespan], smallest, indomain_min) minimize makespan;
output ["makespan = \(makespan)\n"];
