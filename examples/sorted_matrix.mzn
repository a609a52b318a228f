% A matrix with distinct rows and equal row sums. Rows and columns can be permuted freely, so both
% are put in lexicographic order.
include "lex_less.mzn";
include "lex_lesseq.mzn";

int: n = 60;
array[1..n, 1..n] of var 0..3: cell;

constraint forall(r in 1..n)(sum(cell[r, ..]) = n);
constraint forall(r in 2..n)(lex_less(cell[r - 1, ..], cell[r, ..]));
constraint forall(c in 2..n)(lex_lesseq(cell[.., c - 1], cell[.., c]));

solve :: int_search(cell, input_order, indomain_min) satisfy;
