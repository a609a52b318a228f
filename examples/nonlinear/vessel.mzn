% The cheapest pressure vessel of a given volume. Plates come in sixteenths of an inch.
var 1..99: shell_gauge;
var 1..99: head_gauge;
var 10.0..200.0: radius;
var 10.0..200.0: height;
var float: shell = 0.0625 * shell_gauge;
var float: head = 0.0625 * head_gauge;
constraint shell >= 0.0193 * radius /\ head >= 0.00954 * radius;
constraint 3.141592653589793 * (radius * radius) * (height + 4.0 / 3.0 * radius) >= 1296000.0;
solve minimize 0.6224 * shell * radius * height + 1.7781 * head * (radius * radius)
  + (shell * shell) * (3.1661 * height + 19.84 * radius);
