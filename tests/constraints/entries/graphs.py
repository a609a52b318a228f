import os

from tests.constraints.generating import entry

ROOM = 2000 if "SUGAR_TEST_ROUNDS" in os.environ else 300  # The most assignments of a call.


def graph(g, ends=0, weighted=False):
    """Mostly round a spanning tree, with self-loops, parallel edges and the odd stray end."""
    count, first = g.random.choice([0, 1, 2, 3, 4, 4, 5, 5, 6, 7]), g.int(-2, 2)
    nodes = g.random.sample(range(first, first + count), count)
    edges = [(g.random.choice(nodes[max(0, k - 2) : k]), nodes[k]) for k in range(1, count)]
    ids = [first + count, *nodes * 12]
    edges += g.some(lambda: (g.random.choice(ids), g.random.choice(ids)), 0, 4)
    g.random.shuffle(edges)
    g.room = min(g.room, ROOM)
    rest = [end(g, nodes, first, k) for k in range(ends)]
    if weighted:
        weights = [g.number(-1, 6) for _ in edges]
        rest += [weights, g.var(count, count + 3) if g.int(0, 1) else g.number(0, 3 * count)]
    es = [g.lit() for _ in edges]
    ns = [g.lit() if g.room > 1 else True for _ in nodes]
    return [[it[0] for it in edges], [it[1] for it in edges], first, ns, es, *rest]


def end(g, nodes, first, k):
    if nodes and g.random.random() < 0.6:
        return nodes[-k]
    return g.var(first - 1, first + 2)


def stray_successors(g):
    count, first = g.int(0, 4), g.int(-2, 2)
    g.room = min(g.room, ROOM // 2)
    return [[g.var(first - (count < 4), first + count - g.int(0, 1)) for _ in range(count)], first]


entry("sugar_circuit sugar_subcircuit", stray_successors)
entry("sugar_dag sugar_connected", graph, "domain")
entry("sugar_tree", graph)
entry("sugar_dreachable sugar_dtree", lambda g: graph(g, 1))
entry("sugar_path sugar_dpath", lambda g: graph(g, 2))
entry("sugar_steiner", lambda g: graph(g, 0, True))
entry("sugar_dsteiner", lambda g: graph(g, 1, True))
entry("sugar_bounded_path sugar_bounded_dpath", lambda g: graph(g, 2, True))
