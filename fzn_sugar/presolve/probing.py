"""Probing: post the draft on an engine, have it shaved, and read back what that showed.

Every variable is printed in the model that is posted, since the loader keeps only some of the
solutions of hidden ones.
"""

from collections.abc import Callable, Iterable

from fzn_sugar.constraints.loader import Loader
from fzn_sugar.model.values import Output
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.writing import Writer

# From a builder's engine, literals and terms to shave, and a budget: equivalent literals, and the
# work done. It leaves what else it finds in the engine's root domains.
Shave = Callable[[Loader, list[int], list[int], int], tuple[Iterable[tuple[int, int]], int]]

POSTING = 3  # The work of writing and posting, for each unit of the model's size.
LEAST_WORK, WORK_BY_SIZE = 30_000, 2


def probe(draft: Draft, shave: Shave) -> None:
    size = draft.model.size()
    if draft.budget < 2 * POSTING * size:
        return
    draft.spend(POSTING * size)
    writer = Writer(draft)
    roots = {x: it for x, it in sorted(writer.used.items()) if _is_open(draft, x)}
    writer.model.outputs.append(Output("", list(writer.used.values())))
    loader = Loader(writer.model)
    loader.load({})
    b, terms = loader.builder, {x: loader.term(it) for x, it in roots.items()}
    literals = {x: b.at_least(terms[x], draft.highs[x]) for x in roots if draft.is_binary(x)}
    integers = [term for x, term in terms.items() if x not in literals]
    budget = min(draft.budget // 2, LEAST_WORK + WORK_BY_SIZE * size)
    pairs, work = shave(loader, list(dict.fromkeys(literals.values())), integers, budget)
    draft.spend(min(work, budget))
    _unite(draft, literals, pairs)
    for x, term in terms.items():
        root = draft.find(x)[0]
        was_open = not draft.is_fixed(root)
        draft.narrow(x, b.lb(term), b.ub(term))
        draft.counts["ProbedFixed"] += was_open and draft.is_fixed(root)


def _is_open(draft: Draft, x: int) -> bool:
    return x not in draft.links and draft.kinds[x] != "set" and not draft.is_fixed(x)


def _unite(draft: Draft, literals: dict[int, int], pairs: Iterable[tuple[int, int]]) -> None:
    # By literal: a variable, and the sign and offset with which it gives the literal's truth.
    owners = {it: (x, 1, -draft.lows[x]) for x, it in literals.items()}
    owners = {it ^ 1: (x, -1, draft.highs[x]) for x, it in literals.items()} | owners
    for one, other in pairs:
        if one in owners and other in owners:
            (x, a, c), (y, b, d) = owners[one], owners[other]
            if draft.find(x)[0] != draft.find(y)[0]:
                draft.counts["Equivalences"] += draft.unite(x, a * b, y, a * (d - c))
