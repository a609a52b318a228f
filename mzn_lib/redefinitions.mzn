% MiniZinc reads this file for every model. The standard builtins are native without a word here.

include "sugar_floats.mzn";

predicate array_bool_xor_reif(array[int] of var bool: xs, var bool: b);
predicate bool_lin_eq_reif(
  array[int] of int: as, array[int] of var bool: xs, var int: y, var bool: b
);
predicate bool_lin_le_reif(
  array[int] of int: as, array[int] of var bool: xs, int: y, var bool: b
);
