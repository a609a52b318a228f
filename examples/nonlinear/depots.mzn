% Place two depots anywhere, so that ten shops are nearest to their own as the crow flies.
int: n = 10;
array[1..n] of float: east = [1, 3, 2, 8, 9, 6, 4, 7, 0, 10];
array[1..n] of float: north = [2, 7, 4, 1, 6, 9, 0, 4, 9, 3];
array[1..2] of var 0.0..10.0: x;
array[1..2] of var 0.0..10.0: y;
array[1..n] of var 1..2: depot;
function var float: squared(var float: a) = a * a;
constraint depot[1] = 1;
solve minimize sum(s in 1..n)(
  sqrt(squared(x[depot[s]] - east[s]) + squared(y[depot[s]] - north[s])));
