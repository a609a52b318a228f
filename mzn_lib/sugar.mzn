% The solver's own constraints and annotations. A model that uses them includes "sugar.mzn".

/** value is the entry of values for the stage that index lies in. The first stage runs up to
    stages[1] - 1, the second from there to stages[2] - 1, and the last has no end. So with values
    [8, 5, 6] and stages [2, 5], an index below 2 gives 8, 2..4 gives 5, and 5 or more gives 6. */
predicate sugar_stage_element(
  array[int] of int: values, array[int] of int: stages, var int: index, var int: value
);

/** The entry of values for the stage that index lies in. */
function var int: sugar_stage_element(
  array[int] of int: values, array[int] of int: stages, var int: index
) :: promise_total =
  let {
    constraint sugar_check_stages(values, stages);
    var array2set(values): value :: is_defined_var;
    constraint sugar_stage_element(values, stages, index, value) :: defines_var(value);
  } in value;

predicate sugar_stage_element_reif(
  array[int] of int: values, array[int] of int: stages, var int: index, var int: value, var bool: b
) = b <-> value = sugar_stage_element(values, stages, index);

% A native predicate has no body to call this from, so the solver makes the same checks.
test sugar_check_stages(array[int] of int: values, array[int] of int: stages) =
  assert(
    length(stages) = length(values) - 1,
    "sugar_stage_element: there must be one stage fewer than values, " ++
    "not \(length(stages)) stages for \(length(values)) values"
  ) /\ assert(
    forall(i in index_set(stages) where i + 1 in index_set(stages))(stages[i] < stages[i + 1]),
    "sugar_stage_element: the stages must increase strictly, and \(stages) do not"
  );

/** On the solve item: shave xs, that is, remove the values that fail when tried. */
annotation sugar_shave(array[int] of var $$E: xs);

/** The same, and narrow observed to the bounds that it has under the values that survive. */
annotation sugar_shave(array[int] of var $$E: xs, var int: observed);

/** On the solve item: shave the ends of floats. */
annotation sugar_shave(array[int] of var float: xs);

function ann: sugar_shave(array[$X] of var $$E: xs) = sugar_shave([x | x in xs]);
function ann: sugar_shave(array[$X] of var bool: xs) = sugar_shave([bool2int(x) | x in xs]);
function ann: sugar_shave(array[$X] of var float: xs) = sugar_shave([x | x in xs]);

function ann: sugar_shave(array[$X] of var $$E: xs, var int: observed) =
  sugar_shave([x | x in xs], observed);
function ann: sugar_shave(array[$X] of var bool: xs, var int: observed) =
  sugar_shave([bool2int(x) | x in xs], observed);
