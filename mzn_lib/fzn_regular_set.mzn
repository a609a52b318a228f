include "sugar_automata.mzn";

predicate fzn_regular_set(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0,
  set of int: F
) =
  forall(x in xs)(x in S) /\ sugar_regular(array1d(xs), S, array1d(d), q0, F);

% The older name, which the standard library declares and expects this file to define.
predicate fzn_regular(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of int: d, int: q0,
  set of int: F
) =
  fzn_regular_set(xs, Q, S, d, q0, F);
