include "sugar_orders.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  sugar_lex_less_bool(xs, ys);
