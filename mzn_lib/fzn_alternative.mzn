% Native: a task that is present has the start and the duration of the one way that is chosen.
include "sugar_optional.mzn";

predicate sugar_alternative(
  var int: start, var int: duration, var bool: present,
  array[int] of var int: starts, array[int] of var int: durations, array[int] of var bool: chosen
);

predicate fzn_alternative(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) = sugar_alternative(
  sugar_deopt(span_start), span_duration, occurs(span_start),
  [sugar_deopt(s) | s in start], array1d(duration), [occurs(s) | s in start]
);
