% The builtins added in MiniZinc 2.0.2. This file replaces the standard one, so it defines them all.

predicate symmetry_breaking_constraint(var bool: b) = b;
predicate redundant_constraint(var bool: b) = b;

% Native: value is the entry of xs at index, where the first entry is at first.
predicate sugar_int_element(var int: index, int: first, array[int] of var int: xs, var int: value);
predicate sugar_bool_element(
  var int: index, int: first, array[int] of var bool: xs, var bool: value
);

predicate array_var_int_element_nonshifted(var int: idx, array[int] of var int: xs, var int: y) =
  if length(xs) = 0 then false
  else sugar_int_element(idx, min(index_set(xs)), array1d(xs), y) endif;

predicate array_var_bool_element_nonshifted(var int: idx, array[int] of var bool: xs, var bool: y) =
  if length(xs) = 0 then false
  else sugar_bool_element(idx, min(index_set(xs)), array1d(xs), y) endif;

predicate array_var_set_element_nonshifted(
  var int: idx, array[int] of var set of int: xs, var set of int: y
) =
  if length(xs) = 0 then false
  else array_var_set_element(idx + 1 - min(index_set(xs)), array1d(xs), y) endif;

predicate array_var_float_element_nonshifted(
  var int: idx, array[int] of var float: xs, var float: y
) =
  if length(xs) = 0 then false
  else array_var_float_element(idx + 1 - min(index_set(xs)), array1d(xs), y) endif;
