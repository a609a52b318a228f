include "sugar_disjunctive_optional.mzn";
include "sugar_optional.mzn";

predicate fzn_disjunctive_strict_opt(
  array[int] of var opt int: start, array[int] of var int: duration
) = sugar_disjunctive_optional(
  [sugar_deopt(s) | s in start], array1d(duration), [occurs(s) | s in start]
);
