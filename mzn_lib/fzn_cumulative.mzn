% Native: at no time do the running tasks demand more than the capacity.
predicate fzn_cumulative(
  array[int] of var int: starts, array[int] of var int: durations,
  array[int] of var int: demands, var int: capacity
);
