% Heavy in products: 19 signs whose shifts agree with them as little as possible.
int: n = 19;
array[1..n] of var {-1, 1}: sign;
array[1..n - 1] of var -n..n: overlap = [sum(i in 1..n - k)(sign[i] * sign[i + k]) | k in 1..n - 1];
solve :: int_search(sign, input_order, indomain_min) minimize sum(c in overlap)(c * c);
