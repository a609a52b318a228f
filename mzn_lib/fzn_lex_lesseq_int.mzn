include "sugar_orders.mzn";

predicate fzn_lex_lesseq_int(array[int] of var int: xs, array[int] of var int: ys) =
  sugar_lex_lesseq_int(xs, ys);
