% Heavy in maxima: order 9 jobs on a line of 5 machines, so that the last ends early.
int: n = 9;
int: m = 5;
array[1..m, 1..n] of int: time =
  array2d(1..m, 1..n, [(37 * k * j + 11 * j * j + 23 * k * k) mod 47 + 3 | k in 1..m, j in 1..n]);
array[1..n] of var 1..n: job;
array[0..m, 0..n] of var 0..sum(time): done;
constraint forall(i, j in 1..n where i < j)(job[i] != job[j]);
constraint forall(k in 0..m, i in 0..n)(
  done[k, i] = if k * i = 0 then 0 else max(done[k - 1, i], done[k, i - 1]) + time[k, job[i]] endif
);
solve :: int_search(job, input_order, indomain_min) minimize done[m, n];
