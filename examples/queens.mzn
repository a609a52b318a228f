% Place n queens on a chessboard so that no two attack each other.
include "all_different.mzn";

int: n = 8;
array[1..n] of var 1..n: column;

constraint all_different(column);
constraint all_different(row in 1..n)(column[row] + row);
constraint all_different(row in 1..n)(column[row] - row);

solve :: int_search(column, first_fail, indomain_min) satisfy;

output [
  join(" ", [if fix(column[row]) = c then "Q" else "." endif | c in 1..n]) ++ "\n" | row in 1..n
];
