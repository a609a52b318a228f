include "sugar_orders.mzn";

predicate fzn_lex_less_int(array[int] of var int: xs, array[int] of var int: ys) =
  sugar_lex_less_int(xs, ys);
