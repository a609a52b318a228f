"""Random models that take thousands of conflicts, as FlatZinc.

Each is written twice: with globals, and in the builtins on which Gecode is known to be right.
"""

from itertools import combinations


class Writer:
    def __init__(self, random):
        self.random, self.declarations, self.solve = random, [], ""
        self.whole, self.decomposed = [], []

    def var(self, low, high):
        return self._declare(f"{low}..{high}")

    def lit(self):
        return self._declare("bool")

    def _declare(self, domain):
        self.declarations.append(f"var {domain}: v{len(self.declarations)};")
        return f"v{len(self.declarations) - 1}"

    def add(self, name, *arguments, to=None):
        for items in to or (self.whole, self.decomposed):
            items.append(f"constraint {name}({', '.join(map(_text, arguments))});")

    def define(self, result, name, *arguments):
        self.add(name, *arguments, result)
        return result

    def all_different(self, xs):
        self.add("fzn_all_different_int", xs, to=[self.whole])
        for pair in combinations(xs, 2):
            self.add("int_ne", *pair, to=[self.decomposed])

    def total(self, weights, xs, most):
        total = self.var(-most, most)
        self.add("int_lin_eq", [*weights, -1], [*xs, total], 0)
        return total

    def finish(self, searched, goal="satisfy", objective=None, how=None):
        which = self.random.choice(["input_order", "first_fail", "smallest", "dom_w_deg"])
        how = how or self.random.choice(["indomain_min", "indomain_max", "indomain_split"])
        printed = searched if objective is None else [objective]
        size = len(printed)
        self.declarations.append(
            f"array [1..{size}] of var int: xs :: output_array([1..{size}]) = {_text(printed)};"
        )
        search = f"int_search({_text(searched)}, {which}, {how}, complete)"
        self.solve = f"solve :: {search} {goal} {objective or ''};"

    def text(self, constraints):
        return "\n".join([*self.declarations, *constraints, self.solve, ""])


def _text(value):
    return f"[{', '.join(map(_text, value))}]" if isinstance(value, list) else str(value)


def tangle(w):
    """Count the solutions of clauses over comparisons. Every hidden variable is defined."""
    random, xs = w.random, [w.var(0, 5) for _ in range(10)]
    planted = dict(zip(xs, random.sample(range(6), 5) + random.sample(range(6), 5), strict=True))
    w.all_different(xs[:5])
    w.all_different(xs[5:])

    def comparison():
        """A literal, and its value in the planted solution."""
        ys, weights = random.sample(xs, 3), random.choices([-3, -2, -1, 1, 1, 2, 3], k=3)
        value = sum(a * planted[y] for a, y in zip(weights, ys, strict=True))
        right, name = value + random.randint(-3, 3), random.choice(["le", "le", "eq", "ne"])
        truth = {"le": value <= right, "eq": value == right, "ne": value != right}[name]
        return w.define(w.lit(), f"int_lin_{name}_reif", weights, ys, right), truth

    for _ in range(random.randint(14, 20)):
        (p, truth), (q, _), (r, _) = (comparison() for _ in range(3))
        w.add("bool_clause", *(([p, q], [r]) if truth else ([q], [p, r])))
    w.finish(xs)


def placement(w):
    """A quadratic assignment, by elements, distances and products."""
    random, count = w.random, 8
    xs = [w.var(1, count) for _ in range(count)]
    w.all_different(xs)
    sites = random.sample(range(60), count)
    places = [w.define(w.var(0, 60), "array_int_element", x, sites) for x in xs]
    pairs = random.sample(list(combinations(places, 2)), 18)
    costs = [w.define(w.var(0, 60), "int_abs", w.total([1, -1], list(it), 60)) for it in pairs]
    costs.append(w.define(w.var(0, 480), "int_times", xs[0], costs[0]))
    costs.append(w.define(w.var(0, 60), "array_var_int_element", xs[1], places))
    w.finish(xs, "minimize", w.total([random.randint(1, 9) for _ in costs], costs, 10**5))


def lateness(w):
    """Tasks on one machine, with a wide horizon, and the weighted sum of how late they are."""
    random, count, horizon = w.random, 8, 4000
    lengths = [random.randint(100, 400) for _ in range(count)]
    starts = [w.var(random.randint(0, 300), horizon) for _ in lengths]
    w.add("fzn_disjunctive_strict", starts, lengths, to=[w.whole])
    orders = []
    for i, j in combinations(range(count), 2):
        first = w.define(w.lit(), "int_lin_le_reif", [1, -1], [starts[i], starts[j]], -lengths[i])
        last = w.define(w.lit(), "int_lin_le_reif", [1, -1], [starts[j], starts[i]], -lengths[j])
        w.add("bool_clause", [first, last], [])
        orders.append(w.define(w.var(0, 1), "bool2int", first))
    dues = [random.randint(300, 600) for _ in starts]
    late = [w.define(w.var(0, horizon), "int_max", *it) for it in zip(starts, dues, strict=True)]
    cost = w.total([random.randint(3, 9) for _ in late], late, 10**6)
    w.finish(orders + starts, "minimize", cost, "indomain_min")


def knapsacks(w):
    random, xs = w.random, [w.var(0, 2) for _ in range(13)]
    rows = [[random.randint(10, 99) for _ in xs] for _ in range(3)]
    for weights in rows:
        w.add("int_lin_le", weights, xs, sum(weights) * 2 // 3)
    profits = [sum(column) + random.randint(0, 40) for column in zip(*rows, strict=True)]
    w.finish(xs, "maximize", w.total(profits, xs, 10**5))


FAMILIES = [tangle, placement, lateness, knapsacks]
