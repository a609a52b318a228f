% Native: at no time do the running tasks demand more than the capacity.
predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration,
  array[int] of var int: resource, var int: capacity
);
