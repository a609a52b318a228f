% The lightest coil spring that meets its limits on deflection, stress, surge and size.
var 0.05..2.0: wire;
var 0.25..1.3: coil;
var 2.0..15.0: turns;
var float: wire2 = wire * wire;
constraint coil * coil * coil * turns >= 71785.0 * (wire2 * wire2);
constraint (4.0 * coil * coil - wire * coil) / (12566.0 * wire2 * wire * (coil - wire))
  + 1.0 / (5108.0 * wire2) <= 1.0;
constraint 140.45 * wire >= coil * coil * turns;
constraint wire + coil <= 1.5 /\ wire <= 0.9 * coil;
solve minimize (turns + 2.0) * coil * wire2;
