% Load the most valuable crates on four lorries. Lorry 0 is the yard.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
array[1..45] of var 0..4: lorry;
constraint forall(l in 1..4)(sum(c in 1..45 where lorry[c] = l)(draw(c, 10, 99)) <= 200 + 37 * l);
solve maximize sum(c in 1..45)(if lorry[c] > 0 then draw(100 + c, 10, 99) else 0 endif);
