"""Looking up an array at a variable index, and the staged element."""

from bisect import bisect
from itertools import pairwise

from fzn_sugar.constraints.builder import FALSE, Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.linear import post_linear
from fzn_sugar.constraints.simplify import EQ
from fzn_sugar.constraints.tuples import post_tuples
from fzn_sugar.model.values import DOMAIN, IntSet, ModelError
from fzn_sugar.propagators.element import Element
from fzn_sugar.propagators.staged_element import StagedElement

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.relaxation.linearisation import Linearisation

LONG_RUN = 8  # A constant array whose runs are this long on average is a staged element.
LISTED = 1 << 16  # The largest index with holes whose values a staged element removes one by one.
BY_VALUE = 4096  # The most clauses for an element of variables that is annotated with `domain`.


@constraint("sugar_int_element", "var int var[] var")
def element(b: Builder, index: int, first: int, xs: list[int], value: int) -> None:
    b.set_lb(index, first)
    b.set_ub(index, first + len(xs) - 1)
    xs, first = xs[b.lb(index) - first : b.ub(index) - first + 1], b.lb(index)
    if len(xs) == 1:
        post_linear(b, [1, -1], [xs[0], value], EQ, 0)
    elif all(map(b.is_fixed, xs)):
        _look_up(b, index, first, list(map(b.lb, xs)), value)
    elif b.is_fixed(value):
        for position, selector in b.values(index):
            b.imply(selector, b.equals(xs[position - first], b.lb(value)))
    else:
        entries = b.values(index)
        chosen = [xs[position - first] for position, _ in entries]
        selectors = [selector for _, selector in entries]
        select(b, selectors, chosen, value)
        if b.consistency == DOMAIN:
            _select_values(b, selectors, chosen, value)


def _select_values(b: Builder, selectors: list[int], xs: list[int], value: int) -> None:
    """The chosen entry and the value have the same holes, and each value needs an entry with it."""
    if sum(map(b.size, xs)) + len(xs) * b.size(value) > BY_VALUE:
        return
    results, domains = dict(b.values(value)), [dict(b.values(x)) for x in xs]
    with b.record:
        for selector, domain in zip(selectors, domains, strict=True):
            for mine, theirs in ((domain, results), (results, domain)):
                for v, literal in mine.items():
                    b.clause([selector ^ 1, literal ^ 1, theirs.get(v, FALSE)])
        for v, literal in results.items():
            b.clause([literal ^ 1, *(domain[v] for domain in domains if v in domain)])


def select(b: Builder, selectors: list[int], xs: list[int], value: int) -> None:
    """The value is that of the true selector. Other constraints make exactly one true."""
    Element(b.e, selectors, xs, value)
    b.record.promise(8 * len(xs), _element_rows, selectors, xs, value)


def _element_rows(r: "Linearisation", selectors: list[int], xs: list[int], value: int) -> None:
    r.equal(r.counted(selectors), 1)
    r.at_most([*r.chosen(zip(map(r.lb, xs), selectors, strict=True)), (-1, value)], 0)
    r.at_least([*r.chosen(zip(map(r.ub, xs), selectors, strict=True)), (-1, value)], 0)
    for x, selector in zip(xs, selectors, strict=True):
        if r.lb(x) < r.ub(x):
            r.equal([(1, x), (-1, value)], 0, selector)


@constraint("sugar_bool_element", "var int lit[] lit")
def bool_element(b: Builder, index: int, first: int, ps: list[int], value: int) -> None:
    element(b, index, first, list(map(b.as_term, ps)), b.as_term(value))


@constraint("array_var_int_element array_var_int_element_nonshifted", "var var[] var")
def _int_element(b: Builder, index: int, xs: list[int], value: int) -> None:
    element(b, index, 1, xs, value)


@constraint("array_var_bool_element array_var_bool_element_nonshifted", "var lit[] lit")
@constraint("array_bool_element", "var lit[] lit")
def _bool_element(b: Builder, index: int, ps: list[int], value: int) -> None:
    bool_element(b, index, 1, ps, value)


@constraint("array_int_element", "var int[] var")
def _look_up_from_one(b: Builder, index: int, entries: list[int], value: int) -> None:
    b.set_lb(index, 1)
    b.set_ub(index, len(entries))
    _look_up(b, index, 1, entries, value)


def _look_up(b: Builder, index: int, first: int, entries: list[int], value: int) -> None:
    changes = [i for i in range(1, len(entries)) if entries[i] != entries[i - 1]]
    if LONG_RUN * (len(changes) + 1) <= len(entries):
        values = [entries[i] for i in [0, *changes]]
        stage_element(b, values, [first + i for i in changes], index, value)
    else:
        post_tuples(b, [index, value], [(i, entries[i - first]) for i in b.domain(index)])


@constraint("sugar_stage_element", "int[] int[] var var")
def stage_element(b: Builder, values: list[int], stages: list[int], index: int, value: int) -> None:
    check_stages(values, stages)
    b.restrict(value, IntSet.of(values))

    # Holes in the index matter only if another constraint can see them, which is known at the end.
    def post() -> None:
        starts = [min(stages[:1] + [b.lb(index)]), *stages, max(stages[-1:] + [b.ub(index) + 1])]
        enumerated = b.has_holes(index) and b.size(index) <= LISTED
        StagedElement(b.e, index, starts, [b.equals(value, it) for it in values], enumerated)
        size = b.size(index) if enumerated else 2 * len(values)
        b.record.promise(size, _stage_rows, values, starts, index, value)

    b.postponed.append(post)


def _stage_rows(
    r: "Linearisation", values: list[int], starts: list[int], index: int, value: int
) -> None:
    """By the literals of the index if it has them all, and otherwise by those of the value."""
    if places := r.encoding(index):
        r.define(value, r.chosen((values[bisect(starts, i) - 1], it) for i, it in places.items()))
    elif literals := r.encoding(value):
        firsts = dict(zip(values[::-1], starts[-2::-1], strict=True))
        lasts = {it: end - 1 for it, end in zip(values, starts[1:], strict=True)}
        r.at_most([*r.chosen((firsts[v], it) for v, it in literals.items()), (-1, index)], 0)
        r.at_least([*r.chosen((lasts[v], it) for v, it in literals.items()), (-1, index)], 0)


def check_stages(values: list[int], stages: list[int]) -> None:
    if len(stages) != len(values) - 1:
        raise ModelError(
            f"there must be one stage fewer than values, not {len(stages)} for {len(values)}"
        )
    if any(before >= after for before, after in pairwise(stages)):
        raise ModelError("the stages must increase strictly")
