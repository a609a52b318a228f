"""Random small models in which each pass has work to do, with all their solutions."""

from itertools import combinations, product
from math import prod

from fzn_sugar.model.model import Model
from fzn_sugar.model.values import LIMIT, Constraint, IntSet, Output, Var, variables_in
from fzn_sugar.verify import holds

ROOM = 100  # Assignments.


class Maker:
    """Most calls hold at one planted solution, so that few models have none."""

    def __init__(self, random):
        self.random, self.model = random, Model()
        self.ints, self.bools, self.planted, self.hidden = [], [], [], set()
        self.solutions = [()]
        self.far = random.random() < 0.2  # Whether domains lie near the limit.

    def has_room(self):
        return len(self.solutions) < ROOM

    def declare(self, x, planted=None):
        values = list(self.model.domain(x))
        self.planted.append(self.random.choice(values) if planted is None else planted)
        self.solutions = [(*old, new) for old in self.solutions for new in values]
        return x

    def int(self, size=None):
        size = size or self.random.choice([2, 2, 3, 4])
        low = self.random.choice([0, 0, 0, 1, -1, -3])
        if self.far and self.random.random() < 0.5:
            low = self.random.choice([LIMIT - 4, -LIMIT, 2**59, 2**31])
        values = range(low, low + size)
        if size > 2 and self.random.random() < 0.15:
            values = self.random.sample(range(low, low + size + 1), size)
        self.ints.append(self.declare(self.model.new_int(IntSet.of(values))))
        return self.ints[-1]

    def bool(self, planted=None):
        self.bools.append(self.declare(self.model.new_bool(), planted))
        return self.bools[-1]

    def some(self, least=2, most=4):
        return self.random.sample(self.ints, min(len(self.ints), self.random.randint(least, most)))

    def weights(self, xs, pool=(1, 1, 1, -1, -1, 2, -2, 3, -5)):
        scale = 2**60 // 5 if self.random.random() < 0.03 else 1
        return [scale * self.random.choice(pool) for _ in xs]

    def total(self, weights, xs, values=None):
        return sum(a * (values or self.planted)[x.index] for a, x in zip(weights, xs, strict=True))

    def post(self, name, *arguments):
        if all(abs(it) <= LIMIT for it in arguments if isinstance(it, int)):
            self.model.add(Constraint(name, list(arguments)))
            self.solutions = [it for it in self.solutions if holds(name, ground([*arguments], it))]

    def row(self, weights, xs, relation=None, reified=False):
        relation = relation or self.random.choice(["le", "le", "le", "ge", "lt", "eq", "ne"])
        slack = {"le": [0, 0, 1, 2], "ge": [0, -1], "lt": [1, 2], "eq": [0], "ne": [1, -1]}
        right = self.total(weights, xs) + self.random.choice(slack[relation])
        if reified or self.random.random() < 0.03:
            right += self.random.randint(-1, 1)
        if not reified:
            return self.post(f"int_lin_{relation}", weights, xs, right)
        truth = holds(f"int_lin_{relation}", [[1], [self.total(weights, xs)], right])
        return self.post(f"int_lin_{relation}_reif", weights, xs, right, self.bool(int(truth)))

    def define(self, function):
        """A new variable for a function of the solution, mostly with room for all its values."""
        values, planted = [*map(function, self.solutions)], function(self.planted)
        low, high = min([*values, planted]), max([*values, planted])
        low = min(planted, low + self.random.choice([0, 0, -2, -9, 1]))
        high = max(planted, high + self.random.choice([0, 0, 2, 9, -1]))
        if high - low > 24 or max(-low, high) > LIMIT or not self.has_room():
            return None
        self.ints.append(self.declare(self.model.new_int(IntSet([(low, high)])), planted))
        if self.random.random() < 0.8:
            self.hidden.add(self.ints[-1])
        return self.ints[-1]

    def sum(self, weights, xs):
        if y := self.define(lambda values: self.total(weights, xs, values)):
            sign = self.random.choice([1, -1])
            self.post("int_lin_eq", [sign * a for a in [*weights, -1]], [*xs, y], 0)
        return y

    def finish(self, objective=None):
        model, random = self.model, self.random
        shown = [x for x in self.ints + self.bools if x not in self.hidden]
        shown = [x for x in shown if random.random() < 0.7]
        model.outputs.append(Output("xs", shown, ((1, len(shown)),)))
        if objective is None and random.random() < 0.6:
            xs = self.some(1, 5)
            objective = self.sum(self.weights(xs), xs) or xs[0]
        if objective is not None:
            model.goal, model.objective = random.choice(["minimize", "maximize"]), objective
        return model, self.solutions


def inequalities(m):
    for _ in range(m.random.randint(1, 3)):
        xs = m.some()
        m.row(m.weights(xs), xs, reified=m.random.random() < 0.3)


def multiples(m):
    xs = m.some(2, 3)
    weights = m.weights(xs, (1, -1, 2))
    for _ in range(m.random.randint(2, 4)):
        factor = m.random.choice([1, -1, 2, -2])
        m.row([factor * a for a in weights], xs, reified=m.random.random() < 0.5)


def nested_rows(m):
    xs = m.some(3, 4)
    weights = m.weights(xs, (1, 1, -1, 2))
    for _ in range(3):
        count, sign = m.random.randint(2, len(xs)), m.random.choice([1, 1, -1])
        m.row([sign * a for a in weights[:count]], xs[:count])


def functions(m):
    xs = m.some(2, 2)
    name, function = m.random.choice([("int_max", max), ("int_min", min), ("int_times", prod)])
    weights = m.weights(xs, (1, -1))
    for _ in range(m.random.randint(1, 2)):
        m.random.shuffle(xs)
        if m.random.random() < 0.4:
            m.sum(weights, xs)
        elif m.random.random() < 0.2:
            if y := m.define(lambda values: abs(values[xs[0].index])):
                m.post("int_abs", xs[0], y)
        elif y := m.define(lambda values: function([values[x.index] for x in xs])):
            if name != "int_times" and m.random.random() < 0.5:
                m.post(f"array_{name}imum", y, xs.copy())
            else:
                m.post(name, *xs, y)


def distances(m):
    xs = m.some(2, 2)
    difference = m.sum(m.weights(xs, (1, -1, -1, 2)), xs)
    if difference and m.random.random() < 0.25:
        m.post("int_abs", difference, abs(m.planted[difference.index]) + m.random.randint(-1, 0))
    elif difference and (size := m.define(lambda values: abs(values[difference.index]))):
        m.post("int_abs", difference, size)
        for _ in range(m.random.randint(0, 2)):
            m.row(m.weights("a", (1, -1)), [size], m.random.choice(["le", "ge", "lt"]), True)


def equations(m):
    for _ in range(2):
        xs = m.some(1, 2)
        if y := m.sum(m.weights(xs, (1, -1, 2, -3)), xs):
            m.row(m.weights("ab"), [y, m.random.choice(m.ints)])
        if y and m.random.random() < 0.5 and m.has_room():
            m.row(m.random.choice([[2, 3], [3, -2], [-2, 5]]), [y, m.int(9 - 5 * m.far)], "eq")


def nested_sums(m):
    terms = [m.sum(m.weights(xs, (1, -1, 2)), xs) or xs[0] for xs in (m.some(2, 3), m.some(2, 2))]
    terms.append(m.ints[0])
    return m.sum(m.weights(terms, (1, -1)), terms)


def covering(m):
    """Columns of a covering or partitioning problem, which often contain one another."""
    xs = m.some(2, 2) + [m.int(2) for _ in range(3)]
    for _ in range(m.random.randint(1, 3)):
        row = m.random.sample(xs, m.random.randint(2, 4))
        least = sum(m.model.domain(x).ranges[0][0] for x in row)
        name, sign = m.random.choice(
            [("int_lin_ge", 1)] * 3 + [("int_lin_eq", 1), ("int_lin_eq", -1)]
        )
        m.post(name, [sign] * len(row), row, sign * (least + m.random.choice([1, 1, 1, 2])))
    return m.sum(m.weights(xs, (1, 2, 2, 3)), xs)


def exclusions(m):
    literals = [(m.bool(), m.random.random() < 0.3) for _ in range(4)]
    for pair in combinations(literals, 2):
        if m.random.random() < 0.8:
            m.post("bool_clause", [p for p, s in pair if s], [p for p, s in pair if not s])
    for pair in combinations(m.ints[:3], 2):
        m.row([1, 1], list(pair), "le")


def colouring(m):
    xs = [m.declare(m.model.new_int(IntSet([(1, 4)]))) for _ in range(4)]
    for x, y in combinations(xs, 2):
        if m.random.random() < 0.95:
            m.post("int_ne", x, y)
    m.ints += xs


def logic(m):
    for x in m.some(2, 3):
        m.row([1], [x], reified=True)
    for _ in range(m.random.randint(2, 5) if len(m.bools) > 1 else 0):
        p, q = m.random.sample(m.bools, 2)
        name = m.random.choice(["clause", "clause", "and", "or", "xor", "int"])
        if name == "clause":
            m.post("bool_clause", *m.random.choice([([p], [q]), ([p, q], []), ([], [p, q])]))
        elif name == "int":
            if y := m.define(lambda values, p=p: values[p.index]):
                m.post("bool2int", p, y)
        elif m.has_room():
            m.post(f"bool_{name}", p, q, m.bool())


def copies(m):
    """The same calls on each row of a matrix, and on each column. Sometimes one copy differs."""
    random, (height, width) = m.random, m.random.choice([(2, 2), (3, 2), (2, 3), (3, 1), (4, 1)])
    low = LIMIT - 2 if m.far else random.choice([0, -1])
    domain = IntSet([(low, low + (1 if height * width > 4 else 2))])
    cells = [m.declare(m.model.new_int(domain), low + 1) for _ in range(height * width)]
    random.shuffle(cells)
    rows = [cells[i * width : (i + 1) * width] for i in range(height)]
    for lines in (rows, list(map(list, zip(*rows, strict=True)))):
        weights = m.weights(lines[0], random.choice([(1,), (1, -1, 2)]))
        name = random.choice(["le", "ge", "eq", "ne", "different", "cycle", "largest"])
        for line in lines:
            right = m.total(weights, line) + (random.random() < 0.05)
            if name == "different":
                m.post("fzn_all_different_int", line[: domain.size()])
            elif name == "cycle":
                for x, y in zip(line, line[1:] + line[:1], strict=True):
                    m.post("int_lin_ne", [1, -2], [x, y], -low - 2)
            elif name == "largest":
                m.post("int_max", line[0], line[-1], line[len(line) // 2])
            else:
                m.post(f"int_lin_{name}", weights, line, right)
    m.ints += cells
    weights = m.weights(rows[0], (1, 2)) * height
    return m.sum(weights, cells) if random.random() < 0.7 else None


TRIGGERS = [inequalities, multiples, nested_rows, functions, distances, equations, nested_sums]
TRIGGERS += [covering, exclusions, colouring, logic, copies]
GREEDY = (covering, colouring, exclusions, copies)  # These make many variables of their own.


def triggered(random, trigger):
    """A model and its solutions. Another trigger often joins in, as passes go wrong in company."""
    m = Maker(random)
    for _ in range(2 if trigger in GREEDY else random.randint(3, 4)):
        m.int()
    objective = trigger(m)
    if random.random() < 0.5 and len(m.solutions) < 40:
        objective = (
            random.choice([it for it in TRIGGERS if it not in (colouring, copies)])(m) or objective
        )
    return m.finish(objective)


def solutions_of(model):
    """By brute force, checking each call as soon as its variables have values."""
    due = {}
    for call in model.constraints():
        due.setdefault(max(variables_in(call.arguments), default=0), []).append(call)
    found = [()]
    for index in range(model.variable_count()):
        found = [(*old, new) for old, new in product(found, model.domain(Var(index)))]
        for name, arguments, *_ in due.get(index, ()):
            found = [it for it in found if holds(name, ground(arguments, it))]
    return found


def ground(item, values):
    if isinstance(item, list):
        return [ground(it, values) for it in item]
    return values[item.index] if isinstance(item, Var) else item
