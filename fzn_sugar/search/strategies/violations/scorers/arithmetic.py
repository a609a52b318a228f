"""Functions of integers and Booleans."""

from functools import reduce

from fzn_sugar.model.values import Var
from fzn_sugar.search.strategies.violations.network import Unscored
from fzn_sugar.search.strategies.violations.scorers.registry import scores
from fzn_sugar.search.strategies.violations.translation import Item, Items, Translation


@scores("int_plus", [1, 1])
@scores("int_minus", [1, -1])
@scores("int_negate", [-1])
def _sum(factors: list[int], t: Translation, *items: Item) -> None:
    t.n.define(t.node(items[-1]), t.n.sum(factors, t.nodes(items[:-1])))


@scores("int_abs")
def _absolute(t: Translation, x: Item, y: Item) -> None:
    t.n.define(t.node(y), t.n.absolute(t.node(x)))


@scores("int_times")
def _product(t: Translation, x: Item, y: Item, z: Item) -> None:
    t.n.define(t.node(z), t.n.product(t.node(x), t.node(y)))


@scores("int_pow int_pow_fixed")
def _power(t: Translation, x: Item, exponent: Item, z: Item) -> None:
    if isinstance(exponent, Var) or not 0 <= exponent < 60:
        raise Unscored
    t.n.define(t.node(z), reduce(t.n.product, [t.node(x)] * exponent, t.node(1)))


@scores("int_div", False)
@scores("int_mod", True)
def _division(remainder: bool, t: Translation, x: Item, y: Item, z: Item) -> None:
    t.n.define(t.node(z), t.n.division(t.node(x), t.node(y), remainder))


@scores("array_int_maximum", 1)
@scores("array_int_minimum", -1)
def _extreme(sign: int, t: Translation, m: Item, xs: Items) -> None:
    t.n.define(t.node(m), t.n.extreme(sign, t.nodes(xs)))


@scores("int_max", 1)
@scores("int_min", -1)
def _extreme_of_two(sign: int, t: Translation, x: Item, y: Item, z: Item) -> None:
    _extreme(sign, t, z, [x, y])


@scores("sugar_arg_max", 1)
@scores("sugar_arg_min", -1)
def _place_of_extreme(sign: int, t: Translation, items: Items, first: int, index: Item) -> None:
    xs = t.nodes(items)
    best, beyond = t.n.extreme(sign, xs), len(xs)
    hits = [t.equals(t.difference(x, best), 0) for x in xs]
    places = [t.n.sum([k - beyond], [hit], first + beyond) for k, hit in enumerate(hits)]
    t.n.define(t.node(index), t.n.extreme(-1, places))


@scores("bool_and", 2)
@scores("bool_or", 1)
def _connective(least: int, t: Translation, x: Item, y: Item, result: Item = True) -> None:
    t.reader.relate(t.total(t.nodes([x, y])), least, 2, False, t.node(result), False)


@scores("array_bool_xor")
def _parity(t: Translation, xs: Items, result: Item = True) -> None:
    t.n.define(t.node(result), t.n.division(t.total(t.nodes(xs)), t.node(2), True))
