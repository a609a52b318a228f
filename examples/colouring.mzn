% Colour a scrambled graph. The colours are alike, so they are first used in order.
include "value_precede.mzn";

int: nodes = 300;
int: colours = 60;
array[1..nodes] of var 1..colours: colour;

test adjacent(int: a, int: b) = (31 * a * a * b + 17 * b * b + 7 * a) mod 101 < 10;

constraint forall(a, b in 1..nodes where a < b /\ adjacent(a, b))(colour[a] != colour[b]);
constraint forall(c in 2..colours)(value_precede(c - 1, c, colour));

solve :: int_search(colour, first_fail, indomain_min) satisfy;
