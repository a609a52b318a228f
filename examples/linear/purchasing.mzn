% Buy from suppliers who want a least order, at a price times a quantity that is 0 unless chosen.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: goods = 25; int: firms = 10;
array[1..firms, 1..goods] of var 0..60: amount;
array[1..firms] of var bool: used;
constraint forall(g in 1..goods)(sum(f in 1..firms)(used[f] * amount[f, g]) >= draw(g, 40, 130));
constraint forall(f in 1..firms, g in 1..goods)(amount[f, g] = 0 \/ amount[f, g] >= 25);
constraint forall(f in 1..firms)(used[f] -> sum(amount[f, ..]) >= 300);
solve minimize sum(f in 1..firms)(draw(50 + f, 300, 900) * used[f])
  + sum(f in 1..firms, g in 1..goods)(draw(100 + f * goods + g, 10, 22) * amount[f, g]);
