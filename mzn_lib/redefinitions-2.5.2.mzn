% The builtins added in MiniZinc 2.5.2. This file replaces the standard one, so it defines them all.

% Native: value is the cell at row i and column j, where the rows follow each other in cells.
predicate sugar_matrix_element(
  var int: i, var int: j, set of int: rows, set of int: columns, array[int] of int: cells,
  var int: value
);

% The place of a cell when the rows follow each other.
function var int: sugar_place(var int: i, var int: j, set of int: rows, set of int: columns) =
  ((i - min(rows)) * card(columns) + j - min(columns) + 1) :: domain;

predicate array_var_int_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var int: xs, var int: y
) =
  let { set of int: rows = index_set_1of2(xs); set of int: columns = index_set_2of2(xs) } in
  if is_fixed(xs) then sugar_matrix_element(idx1, idx2, rows, columns, fix(array1d(xs)), y)
  else array_var_int_element_nonshifted(sugar_place(idx1, idx2, rows, columns), array1d(xs), y)
  endif;

predicate array_var_bool_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var bool: xs, var bool: y
) =
  array_var_bool_element_nonshifted(
    sugar_place(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y
  );

predicate array_var_set_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var set of int: xs, var set of int: y
) =
  array_var_set_element_nonshifted(
    sugar_place(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y
  );

predicate array_var_float_element2d_nonshifted(
  var int: idx1, var int: idx2, array[int, int] of var float: xs, var float: y
) =
  array_var_float_element_nonshifted(
    sugar_place(idx1, idx2, index_set_1of2(xs), index_set_2of2(xs)), array1d(xs), y
  );
