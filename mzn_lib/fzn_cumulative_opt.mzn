% An absent task demands nothing.
include "fzn_cumulative.mzn";
include "sugar_optional.mzn";

predicate fzn_cumulative_opt(
  array[int] of var opt int: start, array[int] of var int: duration,
  array[int] of var int: resource, var int: capacity
) = fzn_cumulative(
  [sugar_deopt(s) | s in start],
  array1d(duration),
  [bool2int(occurs(start[i])) * resource[i] | i in index_set(start)],
  capacity
);
