% Which plants run in each hour, and at what output. Starting one costs, and it must then stay on.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: plants = 12; int: hours = 24;
array[1..plants] of int: most = [draw(p, 80, 300) | p in 1..plants];
array[1..plants, 1..hours] of var 0..300: made;
array[1..plants, 0..hours] of var bool: on;
constraint forall(p in 1..plants)(not on[p, 0]);
constraint forall(p in 1..plants, h in 1..hours)(
  made[p, h] <= most[p] * on[p, h] /\ made[p, h] >= most[p] div 3 * on[p, h]);
constraint forall(p in 1..plants, h in 1..hours - 2, k in 1..2)(on[p, h] /\ not on[p, h - 1] -> on[p, h + k]);
constraint forall(h in 1..hours)(sum(made[.., h]) >= 1500 - 70 * abs(h - 14) + draw(50 + h, 0, 150));
solve minimize sum(p in 1..plants, h in 1..hours)(draw(100 + p, 10, 25) * made[p, h]
  + draw(200 + p, 200, 700) * on[p, h] + draw(300 + p, 500, 2500) * (on[p, h] /\ not on[p, h - 1]));
