% Whole coefficients that fit the readings with the least total error.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: factors = 8; int: readings = 60;
array[1..factors] of var -50..50: weight;
solve minimize sum(r in 1..readings)(abs(draw(r, -60, 60) +
  sum(f in 1..factors)(draw(r * factors + f, -9, 9) * (weight[f] - draw(7000 + f, -20, 20)))));
