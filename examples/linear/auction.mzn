% Accept the bids that pay the most, and sell no lot twice.
function int: draw(int: k, int: low, int: high) =
  low + ((k * 48271 mod 1000003) * (k * 16807 mod 999983) mod 1000033) mod (high - low + 1);
int: bids = 400; int: lots = 60;
array[1..bids] of set of int: wants = [{draw(9 * b + k, 1, lots) | k in 1..draw(b, 2, 6)} | b in 1..bids];
array[1..bids] of var 0..1: accepted;
constraint forall(l in 1..lots)(sum(b in 1..bids where l in wants[b])(accepted[b]) <= 1);
solve maximize sum(b in 1..bids)(card(wants[b]) * draw(5000 + b, 60, 140) * accepted[b]);
