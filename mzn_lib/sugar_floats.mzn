% The reified forms of float_in and float_dom. Every standard float builtin is native.

predicate float_in_reif(var float: x, float: l, float: u, var bool: b);

predicate float_dom_reif(var float: x, array[int] of float: as, var bool: b) =
  b <-> exists(i in 1..length(as) div 2)(float_in(x, as[2 * i - 1], as[2 * i]));
