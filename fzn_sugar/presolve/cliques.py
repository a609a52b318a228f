"""Cliques: at-most-one out of binary clauses, and all_different out of disequalities.

Each pair that no clique covers yet is grown greedily to a maximal one.
"""

from collections import defaultdict
from collections.abc import Iterator

from fzn_sugar.constraints.simplify import LE, NE
from fzn_sugar.model.values import Constraint, Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

MAX_SEED = 64  # The longest at-most-one whose pairs are listed.
FEWEST_DIFFERENT = 4


def merge_at_most_ones(draft: Draft) -> None:
    """A literal is 2x if x is high, and 2x + 1 if it is low."""
    seeds = []
    for row in draft.living_rows():
        if row.is_plain(LE) and len(row.weights) <= MAX_SEED and _is_at_most_one(draft, row):
            seeds.append((row, [2 * x + (a < 0) for x, a in row.weights.items()]))
    for clique, rows in _cover(draft, seeds):
        weights = {it >> 1: -1 if it & 1 else 1 for it in clique}
        if len(weights) == len(clique) and len(rows) > 1:
            _replace(draft, rows, "MergedClauses")
            draft.add(Row(weights, LE, draft.span(weights)[0] + 1))


def merge_disequalities(draft: Draft) -> None:
    seeds = []
    for row in draft.living_rows():
        if row.is_plain(NE) and row.right == 0 and sorted(row.weights.values()) == [-1, 1]:
            if all(draft.kinds[x] == "int" for x in row.weights):
                seeds.append((row, list(row.weights)))
    for clique, rows in _cover(draft, seeds):
        if len(clique) >= FEWEST_DIFFERENT and len(rows) >= len(clique):
            _replace(draft, rows, "MergedDisequalities")
            draft.add_call(Constraint("fzn_all_different_int", [list(map(Var, clique))]))


def _is_at_most_one(draft: Draft, row: Row) -> bool:
    if not all(a in (1, -1) and draft.is_binary(x) for x, a in row.weights.items()):
        return False
    return draft.span(row.weights)[0] + 1 == row.right


def _replace(draft: Draft, rows: list[Row], name: str) -> None:
    for row in rows:
        row.alive = False
    draft.counts[name] += len(rows) - 1


def _cover(
    draft: Draft, seeds: list[tuple[Row, list[int]]]
) -> Iterator[tuple[list[int], list[Row]]]:
    """Cliques of the graph that the seeds make, each with the living rows that it implies."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    starting: dict[int, dict[int, list[tuple[Row, list[int]]]]] = defaultdict(dict)
    for row, nodes in seeds:
        draft.spend(2 + len(nodes) ** 2 // 16)
        starting[nodes[0]].setdefault(nodes[1], []).append((row, nodes))
        for node in nodes:
            neighbours[node].update(nodes)
    for node, others in neighbours.items():
        others.discard(node)
    for row, nodes in sorted(seeds, key=lambda it: -len(it[1])):
        if row.alive and len(clique := _grow(draft, nodes, neighbours)) > 2:
            draft.spend(len(clique) ** 2 // 4)
            inside = set(clique)
            pairs = [starting[a][b] for a in clique for b in sorted(starting[a].keys() & inside)]
            found = [
                it for pair in pairs for it, its in pair if it.alive and inside.issuperset(its)
            ]
            yield sorted(clique), found


def _grow(draft: Draft, nodes: list[int], neighbours: dict[int, set[int]]) -> list[int]:
    clique, candidates = nodes.copy(), set.intersection(*[neighbours[it] for it in nodes])
    draft.spend(2 + len(nodes) * len(neighbours[nodes[0]]) // 32)
    for node in sorted(candidates):
        if node in candidates:
            draft.spend(1 + len(candidates) // 32)
            clique.append(node)
            candidates &= neighbours[node]
    return clique
