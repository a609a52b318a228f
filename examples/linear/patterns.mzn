% How often to cut a roll by each pattern, with no bounds given.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: widths = 18; int: patterns = 90;
array[1..patterns] of var int: rolls;
constraint forall(p in 1..patterns)(rolls[p] >= 0);
constraint forall(w in 1..widths)(
  sum(p in 1..patterns)(max(0, draw(p * widths + w, -8, 3)) * rolls[p]) >= draw(w, 100, 900));
solve minimize sum(rolls);
