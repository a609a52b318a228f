% Shade as many cells as Hitori's rules allow: no two side by side, and the rest in one region.
include "connected.mzn";

int: n = 8;
set of int: Cell = 1..n * n;
array[int] of int: from = [c | c in Cell where c mod n != 0] ++ [c | c in 1..n * n - n];
array[int] of int: to = [c + 1 | c in Cell where c mod n != 0] ++ [c + n | c in 1..n * n - n];

array[Cell] of var bool: white;
var 0..n * n: total;

constraint forall(e in index_set(from))(white[from[e]] \/ white[to[e]]);
constraint connected(from, to, white, [white[from[e]] /\ white[to[e]] | e in index_set(from)]);
constraint total = n * n - sum(white);

solve maximize total;
