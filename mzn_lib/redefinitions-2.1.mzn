% The builtins added in MiniZinc 2.1.

predicate float_in(var float: x, float: l, float: u);
predicate float_dom(var float: x, array[int] of float: as);
