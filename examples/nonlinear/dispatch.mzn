% Choose which of ten generators run, and how hard, when fuel grows with the square of the power.
int: n = 10;
array[1..n] of float: least = [150, 150, 20, 20, 25, 20, 25, 10, 10, 10];
array[1..n] of float: most = [400, 420, 130, 140, 160, 80, 85, 55, 60, 50];
array[1..n] of float: idle = [950, 990, 690, 660, 440, 380, 470, 300, 320, 280];
array[1..n] of float: rate = [16.1, 17.3, 16.7, 16.4, 19.6, 22.2, 24.7, 25.9, 23.3, 26.8];
array[1..n] of float: wear = [0.012, 0.009, 0.02, 0.025, 0.03, 0.05, 0.01, 0.04, 0.06, 0.02];
array[1..n] of var bool: runs;
array[1..n] of var 0.0..420.0: power;
constraint forall(g in 1..n)(least[g] * runs[g] <= power[g] /\ power[g] <= most[g] * runs[g]);
constraint sum(power) = 1050.0;
solve minimize sum(g in 1..n)(idle[g] * runs[g] + rate[g] * power[g] + wear[g] * (power[g] * power[g]));
