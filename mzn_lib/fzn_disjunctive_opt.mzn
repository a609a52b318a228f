% A task of no length is as good as absent.
include "sugar_disjunctive_optional.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: starts, array[int] of var int: durations) =
  sugar_disjunctive_optional(
    [deopt(start) | start in starts],
    array1d(durations),
    [occurs(starts[i]) /\ durations[i] > 0 | i in index_set(starts)]
  );
