% Find digits with given weighted sums, each modulo a prime. Each sum is a decision diagram whose
% nodes are the remainders so far.
include "mdd.mzn";

int: n = 9;
int: prime = 5;
array[1..n] of var 0..4: digit;

function int: node(int: level, int: remainder) =
  if level = 1 then 1 elseif level > n then 0 else 2 + (level - 2) * prime + remainder endif;

predicate checksum(array[int] of int: weight, int: wanted) =
  let {
    array[int] of int: level = [1] ++ [i | i in 2..n, r in 1..prime];
    % Four numbers for each edge: its level, the remainder before, the digit, the remainder after.
    array[int] of int: flat = [
      [i, r, d, after][k] | i in 1..n, r in 0..prime - 1 where i > 1 \/ r = 0, d in 0..4,
      after = (r + weight[i] * d) mod prime where i < n \/ after = wanted, k in 1..4
    ];
    set of int: Edge = 1..length(flat) div 4;
    array[Edge, 1..4] of int: edge = array2d(Edge, 1..4, flat);
  } in mdd(
    digit, length(level), level, card(Edge), [node(edge[e, 1], edge[e, 2]) | e in Edge],
    [{edge[e, 3]} | e in Edge], [node(edge[e, 1] + 1, edge[e, 4]) | e in Edge]
  );

constraint forall(s in 1..7)(
  checksum([(s * s * i + i * i * s + i * i * i) mod 13 | i in 1..n], s mod prime)
);

solve :: int_search(digit, input_order, indomain_min) satisfy;
