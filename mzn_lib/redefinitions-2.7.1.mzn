% The builtins added in MiniZinc 2.7.1.

predicate float_round(var float: x, var int: y);

predicate sugar_float_ceil(var float: x, var int: y);
predicate sugar_float_floor(var float: x, var int: y);

% MiniZinc bounds floor(x) by floor(ub(x)), though ub(x) may be 28.999999999999996 for 100 * 0.29.
% The solver gives x the value 29 there, so the result is held to the bound, or a solution is lost.
test sugar_is_nearly_whole(float: bound) =
  if bound < -1e15 \/ bound > 1e15 then false
  else bound != round(bound) /\ abs(bound - round(bound)) <= 1e-8 * max(1.0, abs(bound))
  endif;

predicate float_ceil(var float: x, var int: y) =
  if not has_bounds(x) then sugar_float_ceil(x, y)
  elseif not sugar_is_nearly_whole(lb(x)) then sugar_float_ceil(x, y)
  else
    let { var floor(lb(x))..ceil(ub(x)): exact } in
    sugar_float_ceil(x, exact) /\ y = max(exact, ceil(lb(x)))
  endif;

predicate float_floor(var float: x, var int: y) =
  if not has_bounds(x) then sugar_float_floor(x, y)
  elseif not sugar_is_nearly_whole(ub(x)) then sugar_float_floor(x, y)
  else
    let { var floor(lb(x))..ceil(ub(x)): exact } in
    sugar_float_floor(x, exact) /\ y = min(exact, floor(ub(x)))
  endif;
