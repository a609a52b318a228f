"""Symmetry between the members of sets. Loses solutions.

Where sets are only combined, counted and compared for equality, two values that are in just the
same universes and constants can trade places in any solution. So the sets that hold the lesser may
as well come first, in lexicographic order. No other pass relies on which members a set has.
"""

from collections import defaultdict
from itertools import pairwise

from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint, IntSet, Var
from fzn_sugar.presolve.draft import Draft

BLIND = {"set_card", "set_eq", "set_ne", "set_subset", "set_superset", "set_union"}
BLIND |= {"set_intersect", "set_diff", "set_symdiff", "array_set_element", "array_var_set_element"}
MAX_COMPARED, MAX_VALUES = 32, 500  # The sets in the order, and the members of any.


def order_members(draft: Draft) -> None:
    if "set" not in draft.kinds:
        return
    sets, constants = _mentioned(draft)
    universes = [draft.model.domains[x] for x in sets]
    if not sets or max(it.size() for it in universes) > MAX_VALUES:
        return
    values, distinct = sorted({v for it in set(universes) for v in it}), {*universes, *constants}
    draft.spend(len(values) * (len(distinct) + 10 * MAX_COMPARED))
    classes = defaultdict(list)
    for value in values:
        classes[tuple([value in it for it in distinct])].append(value)
    for alike in classes.values():
        holders = [x for x, it in zip(sets, universes, strict=True) if alike[0] in it]
        if len(alike) > 1:
            columns = [[_holds(draft, x, value) for x in holders[:MAX_COMPARED]] for value in alike]
            for earlier, later in pairwise(columns):
                draft.add_call(Constraint("sugar_lex_lesseq_bool", [later, earlier]))
                draft.counts["SymmetricPairs"] += len(later)


def _mentioned(draft: Draft) -> tuple[list[int], set[IntSet]]:
    """The set variables and the constants beside them. None, if some call tells members apart."""
    sets: set[int] = set()
    constants: set[IntSet] = set()
    for call, variables in draft.calls:
        draft.spend(1 + len(variables) // 8)
        own = [x for x in variables if draft.kinds[x] == "set"]
        if own and call.name.removesuffix("_reif").removesuffix("_imp") not in BLIND:
            return [], set()
        sets.update(own)
        for argument in call.arguments if own else []:
            items = argument if isinstance(argument, list) else [argument]
            constants.update([it for it in items if isinstance(it, IntSet)])
    return sorted(sets), constants


def _holds(draft: Draft, x: int, value: int) -> Any:
    result = Var(draft.new_bool())
    draft.add_call(Constraint("set_in_reif", [value, Var(x), result]))
    return result
