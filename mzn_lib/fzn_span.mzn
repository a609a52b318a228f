% A minimum and a maximum. No variable here is optional, as MiniZinc would list all of its values.
include "sugar_optional.mzn";

% The least of the values that are present. If none is, one that is no less than any.
function var int: sugar_least(array[int] of var int: x, array[int] of var bool: present)
  :: promise_total =
  let {
    var int: top = if forall(y in x)(has_bounds(y)) then ub_array(x) else max(x) endif;
    array[index_set(x)] of var lb_array(x)..ub_array(x): padded;
    constraint forall(i in index_set(x))(
      padded[i] >= x[i] /\ padded[i] <= top /\
      (present[i] -> padded[i] <= x[i]) /\ (present[i] \/ padded[i] >= top)
    );
  } in min(padded);

predicate fzn_span(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  let {
    % These come first, as MiniZinc 2.6 gives a new, free value to a variable once it must occur.
    var int: begin = sugar_deopt(span_start);
    array[int] of var int: begins = [sugar_deopt(s) | s in start];
    array[int] of var int: lengths = array1d(duration);
    array[int] of var bool: present = [occurs(s) | s in start];
  } in
  (occurs(span_start) <-> exists(present)) /\
  (absent(span_start) -> span_duration = 0) /\
  if length(start) > 0 then
    let {
      var int: first = sugar_least(begins, present);
      var int: last = -sugar_least([-begins[i] - lengths[i] | i in index_set(begins)], present);
    } in occurs(span_start) -> begin = first /\ begin + span_duration = last
  else true endif;
