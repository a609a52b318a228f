% A rota of early, late and free days. Everyone has two late shifts that are exactly `gap` days
% apart. The automaton guesses where the first of them is.
include "regular_nfa.mzn";

int: people = 12;
int: days = 60;
int: gap = 9;
array[1..people, 1..days] of var 1..3: shift;  % Early, late, free.

int: done = gap + 2;
array[1..done, 1..3] of set of int: next = array2d(1..done, 1..3, [
  if q = 1 then if s = 2 then {1, 2} else {1} endif
  elseif q = done then {done}
  elseif q < done - 1 \/ s = 2 then {q + 1}
  else {} endif
  | q in 1..done, s in 1..3
]);
constraint forall(p in 1..people)(regular_nfa(shift[p, ..], done, 3, next, 1, {done}));

solve :: int_search(shift, input_order, indomain_min) satisfy;
