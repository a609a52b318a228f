% Put up the masts that reach the most people within a budget, following an annotation.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: masts = 80; int: villages = 250;
array[1..masts] of var bool: built;
constraint sum(m in 1..masts)(draw(m, 20, 60) * built[m]) <= 450;
solve :: bool_search(built, input_order, indomain_max)
  maximize sum(v in 1..villages)(draw(400 + v, 1, 50) *
    exists(m in 1..masts where draw(v * masts + m, 1, 100) <= 5)(built[m]));
