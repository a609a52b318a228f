"""The names that older FlatZinc files and Gecode's give to the standard globals.

Each is a function from its arguments to the solver's own calls, which must all hold. A name may
also have `fzn_` before it. An array in FlatZinc starts at 1.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, TypeAlias

from fzn_sugar.flatzinc import limits
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, IntSet, ModelError, Var

Call: TypeAlias = tuple[Any, ...]  # A name and its arguments.
Meaning: TypeAlias = Callable[..., list[Call]]

OLD_NAMES: dict[str, tuple[list[str], Meaning]] = {}
"""With signatures as in the catalogue of constraints."""


class Helpers:
    """New variables, and the calls that define them whether or not the constraint holds."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.definitions: list[Call] = []

    def integers(self, booleans: list[Any]) -> list[Any]:
        xs = [self.model.new_int(IntSet([(0, 1)])) for _ in booleans]
        self.definitions += [("bool2int", *pair) for pair in zip(booleans, xs, strict=True)]
        return xs

    def shifted(self, x: Any, offset: int) -> Any:
        if not isinstance(x, Var):
            return x + offset
        ranges = [(low + offset, high + offset) for low, high in self.model.domain(x).ranges]
        if (
            any(abs(bound) >= LIMIT for pair in ranges for bound in pair)
            or x.index in self.model.unbounded
        ):
            y = self.model.new_unbounded_int("a variable with an offset")
        else:
            y = self.model.new_int(IntSet(ranges))
        self.definitions.append(("int_lin_eq", [1, -1], [y, x], offset))
        return y

    def unions(self, sets: list[Any]) -> list[Any]:
        """Of the first none, one, two and so on."""
        unions: list[Any] = [IntSet()]
        universe = IntSet()
        for it in sets:
            values = self.model.domain(it) if isinstance(it, Var) else it
            universe = IntSet(universe.ranges + values.ranges)
            if universe.size() > limits.SET_UNIVERSE:
                raise ModelError(f"has too many values: the limit is {limits.SET_UNIVERSE:,}")
            unions.append(self.model.new_set(universe))
            self.definitions.append(("set_union", unions[-2], it, unions[-1]))
        return unions


def means(names: str, signature: str) -> Callable[[Meaning], Meaning]:
    def enter(meaning: Meaning) -> Meaning:
        OLD_NAMES.update(dict.fromkeys(names.split(), (signature.split(), meaning)))
        return meaning

    return enter


def renamed(names: str, signature: str, new: str, arrange: Any = lambda *it: it) -> None:
    means(names, signature)(lambda _, *arguments: [(new, *arrange(*arguments))])


for _name, _signature in {
    "all_different_int": "var[]",
    "alldifferent_except": "var[] set",
    "among": "var var[] set",
    "at_least_int": "var var[] int",
    "at_most_int": "var var[] int",
    "exactly_int": "var var[] int",
    "bin_packing": "int var[] int[]",
    "cumulative": "var[] var[] var[] var",
    "diffn": "var[] var[] var[] var[]",
    "diffn_nonstrict": "var[] var[] var[] var[]",
    "disjunctive": "var[] var[]",
    "disjunctive_strict": "var[] var[]",
    "global_cardinality": "var[] int[] var[]",
    "global_cardinality_low_up": "var[] int[] int[] int[]",
    "nvalue": "var var[]",
    "table_bool": "lit[] bool[]",
    "table_int": "var[] int[]",
    **{f"count_{it}": "var[] var var" for it in ("eq", "neq", "geq", "gt", "leq", "lt")},
}.items():
    renamed(_name, _signature, f"fzn_{_name}")
for _kind, _array in ("int", "var[]"), ("bool", "lit[]"):
    renamed(f"lex_less_{_kind} array_{_kind}_lt", f"{_array} {_array}", f"sugar_lex_less_{_kind}")
    renamed(
        f"lex_lesseq_{_kind} array_{_kind}_lq", f"{_array} {_array}", f"sugar_lex_lesseq_{_kind}"
    )
for _name in "bin_packing_capa", "bin_packing_load":
    _signature = f"{'int' if _name.endswith('capa') else 'var'}[] var[] int[]"
    renamed(_name, _signature, f"sugar_{_name}", lambda bins, *rest: (bins, 1, *rest))
for _name in "maximum", "minimum":
    renamed(f"{_name}_int", "var var[]", f"array_int_{_name}")
    renamed(f"{_name}_arg_int", "var[] var", f"sugar_arg_{_name[:3]}", lambda xs, i: (xs, 1, i))
renamed("all_different alldifferent", "var[]", "fzn_all_different_int")
renamed(
    "alldifferent_except_0", "var[]", "fzn_alldifferent_except", lambda xs: (xs, IntSet.of([0]))
)
renamed("count", "var[] var var", "fzn_count_eq")
renamed("cumulatives", "var[] var[] var[] var", "fzn_cumulative")
renamed("circuit", "var[]", "sugar_circuit", lambda xs: (xs, 1))
renamed("subcircuit", "var[]", "sugar_subcircuit", lambda xs: (xs, 1))
renamed("inverse", "var[] var[]", "sugar_inverse", lambda xs, ys: (xs, 1, ys, 1))
# Gecode's offset is that of an array's values, which is the first index of the other array.
renamed("inverse_offsets", "var[] int var[] int", "sugar_inverse", lambda f, i, g, j: (f, j, g, i))
renamed("member_int", "var[] var", "fzn_count_leq", lambda xs, y: (xs, y, 1))
renamed("value_precede_int", "int int var[]", "sugar_precede_chain", lambda s, t, xs: ([s, t], xs))
renamed("value_precede_chain_int", "int[] var[]", "sugar_precede_chain")
renamed("disjoint", "setvar setvar", "set_intersect", lambda s, t: (s, t, IntSet()))
renamed("equal", "setvar setvar", "set_eq")
renamed("int_in", "var set", "set_in")
renamed("bool_right_imp", "lit lit lit", "bool_le_reif")
renamed("bool_left_imp", "lit lit lit", "bool_le_reif", lambda p, q, result: (q, p, result))
renamed("float_set_in", "real float[]", "float_dom")
renamed("array_var_float_element_nonshifted", "var real[] real", "array_var_float_element")
for _name in "float_ceil", "float_floor":  # Our own library gives the standard names a body.
    renamed(f"sugar_{_name}", "real var", _name)


def _automaton(name: str) -> Meaning:
    def meaning(
        _: Helpers, xs: Any, states: int, symbols: int, table: Any, *ends: Any
    ) -> list[Call]:
        if len(table) != states * symbols:
            raise ModelError(
                f"has {len(table)} transitions for {states} states and {symbols} symbols"
            )
        return [(name, xs, IntSet([(1, symbols)]), table, *ends)]

    return meaning


def _chain(name: str, direction: int) -> Meaning:
    return lambda _, xs: [(name, *pair) for pair in pairwise(xs[::direction])]


def _closed(name: str) -> Meaning:
    return lambda _, xs, cover, *counts: [
        (name, xs, cover, *counts),
        *(("set_in", x, IntSet.of(cover)) for x in xs),
    ]


means("regular", "var[] int int int[] int set")(_automaton("sugar_regular"))
means("regular_nfa", "var[] int int set[] int set")(_automaton("sugar_regular_nfa"))
means("all_equal_int", "var[]")(_chain("int_eq", 1))
means("increasing_int", "var[]")(_chain("int_le", 1))
means("decreasing_int", "var[]")(_chain("int_le", -1))
means("increasing_bool", "lit[]")(_chain("bool_le", 1))
means("decreasing_bool", "lit[]")(_chain("bool_le", -1))
means("global_cardinality_closed", "var[] int[] var[]")(_closed("fzn_global_cardinality"))
means("global_cardinality_low_up_closed", "var[] int[] int[] int[]")(
    _closed("fzn_global_cardinality_low_up")
)


@means("member_bool", "lit[] lit")
def _member_bool(helpers: Helpers, ps: list[Any], q: Any) -> list[Call]:
    *xs, y = helpers.integers([*ps, q])
    return [("fzn_count_leq", xs, y, 1)]


@means("float_dom_reif float_set_in_reif", "real float[] lit")
def _in_ranges(helpers: Helpers, x: Any, bounds: list[float], result: Any) -> list[Call]:
    if len(bounds) % 2:
        raise ModelError("takes two bounds for each range")
    inside = [helpers.model.new_bool() for _ in bounds[::2]]
    cases = zip(bounds[::2], bounds[1::2], inside, strict=True)
    return [("array_bool_or", inside, result), *(("float_in_reif", x, *it) for it in cases)]


@means("all_different_offset", "int[] var[]")
def _all_different_offset(helpers: Helpers, offsets: list[int], xs: list[Any]) -> list[Call]:
    if len(offsets) != len(xs):
        raise ModelError(f"has {len(offsets)} offsets for {len(xs)} variables")
    return [("fzn_all_different_int", list(map(helpers.shifted, xs, offsets)))]


@means("sort", "var[] var[]")
def _sort(helpers: Helpers, xs: list[Any], ys: list[Any]) -> list[Call]:
    if len(xs) != len(ys):
        raise ModelError("has arrays of different lengths")
    places = [helpers.model.new_int(IntSet([(1, len(xs))])) for _ in xs]
    return [
        ("fzn_all_different_int", places),
        *(("array_var_int_element", place, ys, x) for place, x in zip(places, xs, strict=True)),
        *(("int_le", *pair) for pair in pairwise(ys)),
    ]


@means("array_set_union", "setvar[] setvar")
def _union(helpers: Helpers, sets: list[Any], result: Any) -> list[Call]:
    return [("set_eq", helpers.unions(sets)[-1], result)]


@means("partition_set array_set_partition", "setvar[] setvar")
def _partition(helpers: Helpers, sets: list[Any], universe: Any) -> list[Call]:
    *earlier, whole = helpers.unions(sets)
    apart = [("set_intersect", *pair, IntSet()) for pair in zip(earlier, sets, strict=True)]
    return [("set_eq", whole, universe), *apart]
