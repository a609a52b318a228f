"""The globals and tasks of the API, held to plain Python by brute force."""

import itertools
import re
from collections import Counter

import pytest

import fzn_sugar as sugar
from fzn_sugar import Problem

EDGES, WEIGHTS = [(0, 1), (1, 2), (2, 0), (0, 2)], [1, 2, 4, 8]
ONES = [("a", 0, "a"), ("a", 1, "b"), ("b", 0, "a"), ("b", 2, "b")]


def apart(tasks, strict=False):
    pairs = itertools.combinations([it for it in tasks if it and (strict or it[1])], 2)
    return all(s + d <= t or t + e <= s for (s, d), (t, e) in pairs)


def is_round(xs):
    moved = {i for i, x in enumerate(xs) if x != i}
    seen = itertools.accumulate(moved, lambda at, _: xs[at], initial=min(moved, default=0))
    return sorted(xs) == [0, 1, 2] and set(seen) >= moved


def loads(bins):
    return [sum(w for w, it in zip([2, 3, 4], bins, strict=True) if it == k) for k in range(3)]


def spans(task, parts):
    parts = list(filter(None, parts))
    if not task or not parts:
        return not task and not parts
    return (task[0], sum(task)) == (min(parts)[0], max(map(sum, parts)))


# On x, y, z in 0..2 and the Booleans a, b.
SEQUENCES = {
    "all_different([x, y, z], [0])": "all(n == 1 for v, n in Counter([x, y, z]).items() if v)",
    "inverse([x, y], [z, a])": "(x, y, z, a) in [(0, 1, 0, 1), (1, 0, 1, 0)]",
    "subcircuit([x, y, z])": "is_round([x, y, z])",
    "a == circuit([x, y, z])": "a == ((x, y, z) in [(1, 2, 0), (2, 0, 1)])",
    "regular([x, y, z], ONES, 'a', ['b'])": "re.fullmatch('(0|12*0)*12*', f'{x}{y}{z}')",
    "~regular([x, y], [*ONES, ('a', 1, 'a')], 'a', {'a'})": "(x, y) not in "
    "[(0, 0), (0, 1), (1, 0), (1, 1)]",
    "mdd([x, y], [('r', 0, 1), ('r', 2, 2), (1, 1, 't'), (2, 0, 't'), (2, 2, 't')])": "(x, y) in "
    "[(0, 1), (2, 0), (2, 2)]",
    "global_cardinality([x, y, z], [0, 2], [range(1, 3), range(2)])": "1 <= [x, y, z].count(0) <= 2"
    " and [x, y, z].count(2) < 2",
    "bin_packing([x, y, z], [2, 3, 4], 5)": "max(loads([x, y, z])) <= 5",
    "bin_packing([x, y, z], [2, 3, 4], [7, 4])": "loads([x, y, z]) in ([7, 2, 0], [6, 3, 0], "
    "[5, 4, 0])",
    "bin_packing_load([x, y, z], [2, 3, 4], [5 + a, 4 * b + 3 * a])": "loads([x, y, z]) == "
    "[5 + a, 4 * b + 3 * a, 0]",
    "lex_less([x, a], [y, z])": "[x, a] < [y, z]",
    "lex_lesseq([x, a, b], [y, z])": "[x, a, b] <= [y, z]",
    "value_precede_chain([2, 0], [x, y, z])": "not re.match('1*0', f'{x}{y}{z}')",
    "diffn([x, y], [z, 1], [2, 1], [1, a])": "apart([(x, 2), (y, 1)], 1) or "
    "apart([(z, 1), (1, a)], 1)",
    "diffn([x, y], [z, 1], [2, 1], [2, a], strict=False)": "apart([(x, 2), (y, 1)]) or "
    "apart([(z, 2), (1, a)])",
    "disjunctive([Task(x, 2, a), Task(y, z, ~b), Task(1, 1)])": "apart([a and (x, 2), "
    "not b and (y, z), (1, 1)])",
    "disjunctive([Task(x, 2, a), Task(y, z)], strict=True)": "apart([a and (x, 2), (y, z)], 1)",
    "disjunctive(starts=[x, y], durations=[2, z], strict=True)": "apart([(x, 2), (y, z)], 1)",
    "cumulative([Task(x, 2, a), Task(y, 1, b)], [2, z], capacity=2)": "not (a and b and z) or "
    "apart([(x, 2), (y, 1)])",
    "alternative(Task(x, z), [Task(y, 1, a), Task(1, 2, b)])": "a != b and (x, z) == "
    "((y, 1) if a else (1, 2))",
    "alternative(Task(x, 2, z > 0), [Task(y, 2, a), Task(1, 2, b)])": "a + b == (z > 0) and "
    "(z == 0 or x == (y if a else 1))",
    "span(Task(x, z, a | b), [Task(y, 1, a), Task(1, 1, b)])": "spans((a or b) and (x, z), "
    "[a and (y, 1), b and (1, 1)])",
    "span(Task(x, z, a), [Task(y, 1), Task(1, b)])": "spans(a and (x, z), [(y, 1), (1, b)])",
}


@pytest.mark.parametrize("text", SEQUENCES)
def test_a_global(text):
    p = Problem()
    xs = [*p.int_vars(3, 0, 2), *p.bool_vars(2)]
    names = {name: getattr(sugar, name) for name in sugar.__all__} | {"ONES": ONES}
    constraint = eval(text, names | dict(zip("xyzab", xs, strict=True)))
    p.post(constraint)
    helpers = {"Counter": Counter, "re": re} | globals()
    holds = eval(f"lambda x, y, z, a, b: {SEQUENCES[text]}", helpers)
    wanted = [it for it in itertools.product(*map(range, [3, 3, 3, 2, 2])) if holds(*it)]
    p.propagate()
    solutions = list(p.solutions(verify=True))
    assert sorted(tuple(it[xs]) for it in solutions) == wanted != []
    assert solutions[0][constraint] is True


def reached(root, edges):
    nodes = {root}
    for _ in range(3):
        nodes |= {head for tail, head in edges if tail in nodes}
    return nodes


def both(edges):
    return edges + [it[::-1] for it in edges]


def is_tree(nodes, edges, arcs, root):
    return reached(root, arcs) == nodes and len(edges) == len(nodes) - 1


GRAPHS = [
    (sugar.connected, {}, lambda ns, es: ns and reached(min(ns), both(es)) == ns),
    (sugar.reachable, {"root": 1}, lambda ns, es: reached(1, es) == ns),
    (sugar.dag, {}, lambda ns, es: all(tail not in reached(head, es) for tail, head in es)),
    (sugar.tree, {}, lambda ns, es: ns and is_tree(ns, es, both(es), min(ns))),
    (sugar.tree, {"root": 0}, lambda ns, es: is_tree(ns, es, es, 0)),
    (
        sugar.path,
        {"source": 0, "sink": 2},
        lambda ns, es: (ns, es) in [({0, 2}, [(0, 2)]), ({0, 1, 2}, EDGES[:2])],
    ),
    (
        sugar.path,
        {"source": 2, "sink": 0, "directed": False},
        lambda ns, es: (ns, es) in [({0, 2}, [(0, 2)]), ({0, 2}, [(2, 0)]), ({0, 1, 2}, EDGES[:2])],
    ),
]


@pytest.mark.parametrize(("build", "arguments", "holds"), GRAPHS)
def test_a_graph(build, arguments, holds):
    p = Problem()
    nodes, edges, total = p.bool_vars(3), p.bool_vars(4), p.int_var(0, 20)
    wanted = []
    for chosen in itertools.product((False, True), repeat=7):
        ns, es = (
            set(itertools.compress(range(3), chosen)),
            list(itertools.compress(EDGES, chosen[3:])),
        )
        if set(sum(es, ())) <= ns and holds(ns, es):
            wanted.append([*chosen, sum(itertools.compress(WEIGHTS, chosen[3:]))])
    ways = [[build(EDGES, nodes, edges, **arguments), total == WEIGHTS @ edges]]
    if build in (sugar.tree, sugar.path):
        ways.append(build(EDGES, nodes, edges, **arguments, weights=WEIGHTS, total=total))
    for way in ways:
        assert sorted(it[*nodes, *edges, total] for it in p.solutions(assumptions=way)) == wanted


def test_a_solution_gives_the_times_of_a_task():
    p = Problem()
    x, b = p.int_var(3, 3, "x"), p.bool_var("b")
    tasks = [sugar.Task(x, 2, b), sugar.Task(x + 1, x, ~b)]
    assert p.maximize(b)[tasks] == [range(3, 5), None]
    assert repr(tasks[0]) == "Task(x, 2, present=b)"
