% A dinner that cannot be ready in time. Run with --explain.
array[1..4] of int: minutes = [20, 45, 30, 10];
array[1..4] of var 0..120: start;

constraint :: "one step after another" forall(i in 1..3)(start[i] + minutes[i] <= start[i + 1]);
constraint :: "the oven is free" start[2] >= 30;
constraint :: "shopping first" start[1] >= 5;
constraint :: "guests arrive" start[4] + minutes[4] <= 110;
