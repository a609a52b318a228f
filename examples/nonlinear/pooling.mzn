% Blend five crudes through two tanks into three fuels, for the most profit within limits on sulphur.
array[1..5] of float: cost = [6.0, 16.0, 15.0, 10.0, 8.5];
array[1..5] of float: sulphur = [3.0, 1.0, 1.2, 2.0, 2.6];
array[1..5] of float: supply = [150.0, 120.0, 60.0, 80.0, 100.0];
array[1..3] of float: price = [9.0, 15.0, 13.0];
array[1..3] of float: limit = [2.5, 1.5, 1.9];
array[1..3] of float: demand = [100.0, 200.0, 120.0];
array[1..5, 1..2] of var 0.0..150.0: fill;
array[1..2, 1..3] of var 0.0..200.0: draw;
array[1..2] of var 1.0..3.0: quality;
constraint forall(c in 1..5)(sum(fill[c, ..]) <= supply[c]);
constraint forall(t in 1..2)(
  sum(fill[.., t]) = sum(draw[t, ..])
  /\ sum(c in 1..5)(sulphur[c] * fill[c, t]) = sum(f in 1..3)(quality[t] * draw[t, f]));
constraint forall(f in 1..3)(
  sum(draw[.., f]) <= demand[f]
  /\ sum(t in 1..2)(quality[t] * draw[t, f]) <= limit[f] * sum(draw[.., f]));
solve maximize sum(f in 1..3)(price[f] * sum(draw[.., f])) - sum(c in 1..5)(cost[c] * sum(fill[c, ..]));
