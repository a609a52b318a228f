% Native: of any two tasks that are present, one ends before the other starts.
predicate sugar_disjunctive_optional(
  array[int] of var int: starts, array[int] of var int: durations, array[int] of var bool: present
);
