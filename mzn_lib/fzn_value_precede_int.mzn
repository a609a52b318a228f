include "sugar_orders.mzn";

predicate fzn_value_precede_int(int: before, int: after, array[int] of var int: xs) =
  sugar_precede_chain([before, after], array1d(xs));
