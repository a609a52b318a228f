% Give each player a handicap, so that as many rounds as possible are won by their host.
include "arg_max.mzn";

int: players = 9;
int: rounds = 40;
array[1..players] of var 0..30: handicap;

function int: score(int: p, int: r) = (13 * p * p * r + 7 * r * r + 5 * p) mod 29;
function var int: winner(int: r) = arg_max([handicap[p] + score(p, r) | p in 1..players]);

solve :: int_search(handicap, input_order, indomain_split)
  maximize sum(r in 1..rounds)(winner(r) = r mod players + 1);
