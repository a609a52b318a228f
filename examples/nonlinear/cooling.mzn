% Fit Newton's law of cooling to eight readings, by least squares.
array[1..8] of float: reading = [82.1, 68.4, 58.9, 50.2, 44.9, 39.6, 36.4, 33.1];
var 0.0..40.0: room;
var 0.0..120.0: excess;
var 0.0..2.0: rate;
function var float: squared(var float: a) = a * a;
solve minimize sum(t in 1..8)(squared(room + excess * exp(-rate * t) - reading[t]));
