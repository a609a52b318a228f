include "sugar_orders.mzn";

predicate fzn_lex_lesseq_bool(array[int] of var bool: xs, array[int] of var bool: ys) =
  sugar_lex_lesseq_bool(xs, ys);
