"""Tables, automata and the orders on sequences."""

from fzn_sugar.model.values import IntSet
from tests.constraints.generating import entry


def word(g, fewest=0, most=4):
    return g.some(lambda: g.var(0, 2), fewest, most)


def table(g):
    xs = word(g)
    return [xs, [g.number(0, 2) for _ in range(g.random.choice([0, 1, 4, 9, 20]) * len(xs))]]


def boolean_table(g):
    ps = g.some(g.lit, 1, 5)
    return [ps, [g.int(0, 1) == 1 for _ in range(g.int(0, 9) * len(ps))]]


def automaton(target):
    def arguments(g):
        states, first = g.int(1, 4), g.int(-1, 1)
        symbols = IntSet([(first, 2)])
        table = [target(g, states) for _ in range(states * symbols.size())]
        return [word(g), symbols, table, g.int(1, states), g.values(1, states)]

    return arguments


def diagram(g):
    """Two nodes a layer, and labels that may overlap."""
    xs = word(g, 1)
    layers = [[1], *([2 * i, 2 * i + 1] for i in range(1, len(xs))), [0]]
    edges = [(a, z) for i in range(len(xs)) for a in layers[i] for z in layers[i + 1]]
    return [xs, [a for a, _ in edges], [g.values(0, 3) for _ in edges], [z for _, z in edges]]


def matrix(g):
    rows, columns = g.values(0, 3), IntSet([(-1, g.int(-1, 2))])
    cells = [g.number(0, 3) for _ in range(rows.size() * columns.size())]
    return [g.var(0, 3), g.var(-2, 2), rows, columns, cells, g.var(0, 3)]


entry("fzn_table_int", table, "domain")
entry("fzn_table_bool", boolean_table, "domain")
entry("sugar_regular", automaton(lambda g, states: g.int(0, states)), "domain")
entry("sugar_regular_nfa", automaton(lambda g, states: g.values(1, states)), "domain")
entry("sugar_mdd", diagram, "domain")
entry("sugar_matrix_element", matrix, "domain")
entry("sugar_lex_less_int sugar_lex_lesseq_int", lambda g: [word(g), word(g)], "domain")
entry(
    "sugar_lex_less_bool sugar_lex_lesseq_bool", lambda g: [g.some(g.lit), g.some(g.lit)], "domain"
)
entry("sugar_precede_chain", lambda g: [g.random.sample(range(3), 2), word(g, 0, 6)], "domain")
entry("sugar_precede_chain", lambda g: [g.some(lambda: g.number(0, 2)), word(g, 0, 6)])
entry("sugar_arg_max sugar_arg_min", lambda g: [word(g), g.int(-1, 1), g.var(-1, 4)], "domain")
