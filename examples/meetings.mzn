% Meet on as few days as possible, given when each person is free within a long period.
include "nvalue.mzn";

int: n = 12;
array[1..n] of var 1..30000: day;
var 1..n: meetings;

constraint forall(i in 1..n)(day[i] in 2000 * i..2000 * i + 1000 * (i * i mod 7));
constraint nvalue(meetings, day);

solve minimize meetings;
