% Open warehouses and split each shop's order among them, with the weak rows that people write.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: houses = 20; int: shops = 45;
array[1..houses] of var 0..1: open;
array[1..houses, 1..shops] of var 0..35: sent;
constraint forall(s in 1..shops)(sum(sent[.., s]) = draw(s, 5, 35));
constraint forall(h in 1..houses)(sum(sent[h, ..]) <= draw(100 + h, 90, 220) * open[h]);
solve minimize sum(h in 1..houses)(draw(200 + h, 600, 1400) * open[h])
  + sum(h in 1..houses, s in 1..shops)(draw(300 + h * shops + s, 1, 25) * sent[h, s]);
