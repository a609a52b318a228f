% A minimum and a maximum. No variable here is optional, as MiniZinc would list all of its values.
include "sugar_optional.mzn";

% The least of the values that are present. If none is, the greatest that any could be.
function var int: sugar_least(array[int] of var int: x, array[int] of var bool: present)
  :: promise_total =
  let {
    int: top = ub_array(x);
    array[index_set(x)] of var lb_array(x)..top: padded;
    constraint forall(i in index_set(x))(
      padded[i] >= x[i] /\ (present[i] -> padded[i] <= x[i]) /\ (present[i] \/ padded[i] >= top)
    );
  } in min(padded);

predicate fzn_span(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  let { array[int] of var bool: present = [occurs(s) | s in start] } in
  (occurs(span_start) <-> exists(present)) /\
  (absent(span_start) -> span_duration = 0) /\
  if length(start) > 0 then
    let {
      array[int] of var int: ends = [sugar_deopt(start[i]) + duration[i] | i in index_set(start)];
      var int: first = sugar_least([sugar_deopt(s) | s in start], present);
      var int: last = -sugar_least([-end | end in ends], present);
      var int: begin = sugar_deopt(span_start);
    } in
    % Given `begin = first`, MiniZinc 2.6 may merge the two and lose the optional variable.
    occurs(span_start) -> begin <= first /\ begin >= first /\ begin + span_duration = last
  else true endif;
