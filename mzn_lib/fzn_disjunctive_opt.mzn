% A task of no length is as good as absent.
include "sugar_disjunctive_optional.mzn";
include "sugar_optional.mzn";

predicate fzn_disjunctive_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  sugar_disjunctive_optional(
    [sugar_deopt(s) | s in start],
    array1d(duration),
    [occurs(start[i]) /\ duration[i] > 0 | i in index_set(start)]
  );
