include "sugar_disjunctive_optional.mzn";

predicate fzn_disjunctive_strict_opt(
  array[int] of var opt int: starts, array[int] of var int: durations
) = sugar_disjunctive_optional(
  [deopt(start) | start in starts], array1d(durations), [occurs(start) | start in starts]
);
