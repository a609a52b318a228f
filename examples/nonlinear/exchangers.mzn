% The least area of three heat exchangers in a row: problem 106 of Hock and Schittkowski.
array[1..3] of var 100.0..10000.0: area;
array[1..2] of var 10.0..1000.0: cold;
array[1..3] of var 10.0..1000.0: hot;
constraint area[2] >= 1000.0 /\ area[3] >= 1000.0;
constraint cold[1] + hot[1] <= 400.0;
constraint cold[2] + hot[2] - cold[1] <= 400.0;
constraint hot[3] - cold[2] <= 100.0;
constraint area[1] * (hot[1] - 100.0) >= 833.33252 * cold[1] - 83333.333;
constraint area[2] * (hot[2] - cold[1]) >= 1250.0 * (cold[2] - cold[1]);
constraint area[3] * (hot[3] - cold[2]) >= 1250000.0 - 2500.0 * cold[2];
solve minimize sum(area);
