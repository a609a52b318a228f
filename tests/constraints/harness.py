"""Holds one call of a constraint to its plain definition, by brute force."""

import itertools

from fzn_sugar.constraints.builder import Unsatisfiable
from fzn_sugar.constraints.loader import Loader
from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.model.values import Var
from fzn_sugar.search.options import Options
from fzn_sugar.search.projection import Projection
from fzn_sugar.search.solver import Solver
from fzn_sugar.verify import holds
from tests.constraints.generating import Generator, assignments, choices
from tests.constraints.relaxing import RelaxationCheck

DIVES = 6


def satisfies(calls, values):
    def ground(item):
        if isinstance(item, list):
            return list(map(ground, item))
        return values[item.index] if isinstance(item, Var) else item

    return all(holds(call.name, ground(call.arguments)) for call in calls)


def brute_force(model):
    calls = list(model.constraints())
    domains = [choices(model, Var(index)) for index in range(model.variable_count())]
    return {values for values in assignments(domains) if satisfies(calls, values)}


def solve(model, **settings):
    """Every solution that the solver gives, after checking that it ran to the end."""
    options = Options()
    for name, value in {"all_solutions": True, **settings}.items():
        setattr(options, name, value)
    solver = Solver(model, options)
    found = [solution for solution in solver.solutions() if solution is not None]
    assert solver.exhausted or (found and not options.all_solutions and model.goal == "satisfy")
    return found


def check(entry, random, extremes=0.0):
    g = Generator(random, extremes=extremes)
    g.model.add(entry.call(g))
    strength = None if g.repeated or extremes else entry.strength
    variables = g.print_all()
    try:
        return _check(g.model, variables, strength, random)
    except Exception as error:
        error.add_note(describe(g.model))
        raise


def describe(model):
    variables = map(Var, range(model.variable_count()))
    lines = [f"{it}: {model.kind(it)} {model.domain(it)}" for it in variables]
    return "\n".join([*lines, *map(str, model.constraints()), f"{model.goal} {model.objective}"])


def _check(model, variables, strength, random):
    """Returns the number of solutions."""
    expected = brute_force(model)
    for learning in ("on", "off"):
        found = [tuple(solution.values) for solution in solve(model, learning=learning)]
        assert len(found) == len(expected) and set(found) == expected, f"learning {learning}"
    loader = Loader(model)
    try:
        loader.load({})
    except Unsatisfiable:
        return 0
    bench = Workbench(loader, variables, random)
    if bench.inspector.propagate():
        bench.check(expected, strength)
        RelaxationCheck(bench).run()
    return len(expected)


class Workbench:
    def __init__(self, loader, variables, random):
        self.model, self.b, self.random = loader.model, loader.builder, random
        self.e, self.inspector = self.b.e, Inspector(self.b.e)
        self.projection = Projection(loader, variables)
        self.terms = self.projection.terms
        self.permanent = len(self.inspector.values())  # The variables that loading has made.

    def find_solutions(self, expected):
        # These have the engine's own variables too, which explanations may speak of.
        self.solutions = dict(self.walk())
        assert set(self.solutions.values()) == expected, "with entailed propagators disconnected"

    def check(self, expected, strength):
        self.find_solutions(expected)
        for _ in range(DIVES):
            consistent = True
            while consistent and self.inspector.first_open() is not None:
                self.check_strength(expected, strength)
                self.decide()
                consistent = self.inspector.propagate()
                self.check_reasons(consistent)
            self.inspector.backtrack(0)

    def walk(self):
        """Depth-first search, which disconnects whatever claims to be entailed."""
        view, level = self.inspector.first_open(), self.e.level
        if level:
            self.e.disconnect_all_entailed()
        if view is None:
            yield tuple(self.inspector.values()), tuple(self.projection.read())
            return
        low = self.b.lb(view)
        for x, bound in ((self.b.negated(view), -low), (view, low + 1)):
            self.inspector.decide_lb(x, bound)
            if self.inspector.propagate():
                yield from self.walk()
            self.inspector.backtrack(level)

    def decide(self):
        free = [x for x in self.terms if not self.b.is_fixed(x)]
        x = self.random.choice(free) if free else self.inspector.first_open()
        if self.random.random() < 0.5:
            x = self.b.negated(x)
        ranges = self.b.domain(x).ranges
        value = self.random.randint(*self.random.choice(ranges))
        if value > self.b.lb(x) and self.random.random() < 0.5:
            self.inspector.decide_lb(x, value)
        else:
            self.inspector.decide_value(x, value, self.random.random() < 0.4)

    def check_reasons(self, consistent, first=0):
        """Of the events on this level, from the first on."""
        for index, view, previous, bound in self.inspector.narrowings():
            bounds = {bound, previous + 1, self.random.randint(previous + 1, bound)}
            for asked in bounds if index >= first else ():
                nogood = [*self.inspector.reason(index, asked), (view ^ 1, 1 - asked)]
                self.check_nogood(nogood)
        if not consistent:
            self.check_nogood(self.inspector.conflict())

    def check_nogood(self, atoms):
        for solution, values in self.solutions.items():
            solution = list(solution)
            met = all(self.inspector.is_met(view, bound, solution) for view, bound in atoms)
            assert not met, f"the explanation {atoms} rules out the solution {values}"

    def check_strength(self, expected, strength):
        if strength is None:
            return
        domains = [list(self.b.domain(x)) for x in self.terms]
        if strength == "domain":
            left = [it for it in expected if all(map(list.__contains__, domains, it))]
            wanted = domains
        else:
            calls = list(self.model.constraints())
            filled = [range(domain[0], domain[-1] + 1) for domain in domains]
            left = [it for it in itertools.product(*filled) if satisfies(calls, it)]
            wanted = [(domain[0], domain[-1]) for domain in domains]
        for i, values in enumerate(wanted):
            missed = set(values) - {solution[i] for solution in left}
            assert not missed, f"variable {i} keeps {missed} of {domains}"
