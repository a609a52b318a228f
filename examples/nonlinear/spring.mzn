% The lightest coil spring that meets its limits on deflection, stress, surge and size.
var 0.05..2.0: wire;
var 0.25..1.3: coil;
var 2.0..15.0: turns;
var 0.025..1.25: bore = coil - wire;
var 0.0025..4.0: section = wire * wire;
constraint coil * coil * coil * turns >= 71785.0 * (section * section);
constraint (4.0 * coil * coil - wire * coil) / (12566.0 * section * wire * bore)
  + 1.0 / (5108.0 * section) <= 1.0;
constraint 140.45 * wire >= coil * coil * turns;
constraint wire + coil <= 1.5;
solve minimize (turns + 2.0) * coil * section;
