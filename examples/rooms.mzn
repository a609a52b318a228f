% Give rooms to talks, so that those that overlap are apart. The rooms are alike but for their
% numbers, which have the floor in front, so they are first used in order.
include "value_precede_chain.mzn";

int: talks = 400;
array[int] of int: rooms = [100 * storey + door | storey in 1..5, door in 1..4];
array[1..talks] of var array2set(rooms): room;

constraint forall(a in 1..talks, b in a + 1..min(talks, a + a * a mod 7))(room[a] != room[b]);
constraint value_precede_chain(rooms, room);

solve :: int_search(room, input_order, indomain_max) satisfy;
