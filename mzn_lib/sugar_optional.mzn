% As deopt, which refuses a value that is absent for certain.
function var int: sugar_deopt(var opt int: x) :: promise_total =
  if is_fixed(x) then (if absent(fix(x)) then 0 else deopt(fix(x)) endif) else deopt(x) endif;
