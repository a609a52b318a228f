include "sugar_orders.mzn";

predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: xs) =
  sugar_precede_chain([s, t], array1d(xs));
