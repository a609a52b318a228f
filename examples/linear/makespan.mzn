% Give each job one of the unlike machines, so that the last ends soonest.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: jobs = 50; int: machines = 6;
array[1..jobs] of var 1..machines: on;
solve minimize max(m in 1..machines)(sum(j in 1..jobs)(draw(j * machines + m, 10, 99) * (on[j] = m)));
