% Seat as many guests as possible, each near the seat they asked for. Seat 0 is no seat.
include "alldifferent_except_0.mzn";

int: n = 400;
array[1..n] of var 0..n: seat;

constraint forall(g in 1..n)(seat[g] in {0} union g - 3..g + 3);
constraint alldifferent_except_0(seat);

solve :: int_search(reverse(seat), input_order, indomain_max) maximize count(s in seat)(s > 0);
