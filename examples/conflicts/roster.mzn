% A roster of 30 people and 28 days, with one day on which too many are on leave. Run with --explain.
int: days = 28;
set of int: PERSON = 1..30;
set of int: DAY = 1..days;
enum SHIFT = {Off, Early, Late, Night};
array[SHIFT] of int: need = [0, 8, 7, 4];
array[PERSON] of set of DAY: leave = [
  {(7 * p + k) mod days + 1 | k in {0, p mod 5 + 1}} union {17 | i in 1..1 where p mod 3 = 0 \/ p < 3}
  | p in PERSON];
array[PERSON, DAY] of var SHIFT: shift;

constraint :: "cover" forall(d in DAY, s in SHIFT where s != Off)(
  (sum(p in PERSON)(shift[p, d] = s) >= need[s]) :: "\(s) on day \(d)");
constraint :: "leave" forall(p in PERSON, d in leave[p])(shift[p, d] = Off);
constraint :: "rest after a night" forall(p in PERSON, d in 1..days - 1)(
  shift[p, d] = Night -> shift[p, d + 1] != Early);
constraint :: "workload" forall(p in PERSON)(sum(d in DAY)(shift[p, d] != Off) <= 21);
constraint :: "a day off in seven" forall(p in PERSON, d in 1..days - 6)(
  exists(k in 0..6)(shift[p, d + k] = Off));
