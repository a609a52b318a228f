% Bend the three joints of an arm as little as possible, so that its hand reaches a point.
array[1..3] of float: link = [3.0, 2.0, 1.0];
array[1..3] of var -3.0..3.0: joint;
array[1..3] of var float: heading = [sum(joint[1..i]) | i in 1..3];
constraint sum(i in 1..3)(link[i] * cos(heading[i])) = 1.5;
constraint sum(i in 1..3)(link[i] * sin(heading[i])) = 3.5;
solve minimize sum(i in 1..3)(joint[i] * joint[i]);
