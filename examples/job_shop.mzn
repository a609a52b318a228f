% A job shop: each job visits every machine in its own order, and a machine does one thing at a
% time. The shortest schedule takes 882, and this model proves that none ends by 881.
%
%   minizinc --solver sugar -s --shaving bounds job_shop.mzn
include "disjunctive.mzn";

int: jobs = 10;
int: machines = 10;
set of int: JOB = 1..jobs;
set of int: STEP = 1..machines;

array[JOB, STEP] of 1..machines: machine = [|
   3,  2,  5,  1,  4,  6,  8, 10,  9,  7 |
   2,  8,  1,  7,  4,  6,  9,  3, 10,  5 |
   4,  2,  6,  1,  7,  8,  5,  9, 10,  3 |
   1,  9,  4,  7,  8,  6,  2,  5, 10,  3 |
   8,  5,  1,  4,  9, 10,  2,  3,  7,  6 |
   6,  9,  7,  5, 10,  2,  3,  8,  4,  1 |
  10,  1,  8,  2,  6,  4,  5,  3,  9,  7 |
   9,  6,  2,  4, 10,  5,  1,  7,  8,  3 |
   8,  1, 10,  9,  3,  5,  4,  6,  7,  2 |
   9,  4,  1,  7,  2,  5,  6, 10,  3,  8 |];
array[JOB, STEP] of int: duration = [|
  68, 44, 94, 80, 87, 10, 59, 75, 26, 76 |
  81, 36, 64, 17, 71, 56, 82, 80, 35, 74 |
  62, 72, 55, 63, 54, 10, 78, 79, 89, 88 |
  52, 68, 86, 13, 39, 91, 32, 80, 84, 33 |
  21, 80, 42, 14, 96, 19, 20, 12, 67, 11 |
  45, 41, 44, 24, 89, 33, 54, 47, 18, 31 |
  30, 42, 77, 31, 94, 44, 92, 47, 68, 99 |
  51, 73, 70, 24, 13, 49, 59, 53, 63, 34 |
  43, 23, 42, 75, 36, 87, 65, 12, 38, 12 |
  60, 28, 14, 30, 67, 74, 96, 64, 79, 38 |];

int: deadline = 881;
array[JOB, STEP] of var 0..deadline: start;

constraint forall(j in JOB, s in 2..machines)(start[j, s - 1] + duration[j, s - 1] <= start[j, s]);
constraint forall(j in JOB)(start[j, machines] + duration[j, machines] <= deadline);
constraint forall(m in 1..machines)(
  disjunctive(
    [start[j, s] | j in JOB, s in STEP where machine[j, s] = m],
    [duration[j, s] | j in JOB, s in STEP where machine[j, s] = m]
  )
);

solve :: int_search(array1d(start), smallest, indomain_split) satisfy;
