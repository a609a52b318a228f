"""Time the simplex beside HiGHS's, on the relaxations of FlatZinc files of linear constraints.

    minizinc -c -G linear --solver org.minizinc.mzn-fzn model.mzn data.dzn --fzn model.fzn
    python -m tests.simplex.speed model.fzn ...

Each solver solves from cold, and then dives from the root again and again. A step of a dive rounds
a bound of a column that is fractional in that solver's own solution, or else lowers a positive one,
and solves again. Only the solves are timed, in CPU time, and HiGHS does not presolve.
"""

import sys
from math import ceil, floor, inf
from pathlib import Path
from random import Random
from time import process_time

import highspy

from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.model.values import Var
from tests.simplex.programs import Program

COLD_RUNS = 3
STEPS = 300
DEPTH = 15


def relaxation(path):
    model = read_model(path)
    domains = [model.domain(Var(index)).ranges for index in range(model.variable_count())]
    program = Program([0] * len(domains), [(it[0][0], it[-1][1]) for it in domains])
    for call in model.constraints():
        factors, terms, side = call.arguments
        entries = {}
        for factor, term in zip(factors, terms, strict=True):
            if isinstance(term, Var):
                entries[term.index] = entries.get(term.index, 0) + factor
            else:
                side -= factor * term
        program.rows.append((entries, {"int_lin_eq": side, "int_lin_le": -inf}[call.name], side))
    set_objective(program, model.objective.index, -1 if model.goal == "maximize" else 1)
    return program


def set_objective(program, column, sign):
    """Put the costs on the terms of the objective, if one equation alone has it."""
    rows = [row for row in program.rows if column in row[0]]
    if len(rows) != 1 or rows[0][1] != rows[0][2]:
        program.costs[column] = sign
        return
    program.rows.remove(rows[0])
    entries = rows[0][0]
    own = entries.pop(column)
    for other, factor in entries.items():
        program.costs[other] = -sign * factor / own
    program.bounds[column] = 0, 0


class Ours:
    def __init__(self, program):
        self.inspected = program.simplex()
        self.set_bounds, self.values = self.inspected.set_bounds, self.inspected.values
        self.objective = self.inspected.objective

    def solve(self):
        """Whether there is an optimum, the seconds, and the pivots."""
        pivots, start = self.inspected.simplex.pivots, process_time()
        status = self.inspected.solve()
        return status == "optimal", process_time() - start, self.inspected.simplex.pivots - pivots


class Highs:
    def __init__(self, program):
        self.highs = program.highs()
        self.set_bounds, self.objective = self.highs.changeColBounds, self.highs.getObjectiveValue

    def values(self):
        return self.highs.getSolution().col_value

    def solve(self):
        start = process_time()
        self.highs.run()
        seconds = process_time() - start
        optimal = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return optimal, seconds, self.highs.getInfo().simplex_iteration_count


def branch(rng, values, bounds):
    """A column and narrower bounds that cut off its value, if there is one."""
    if fractional := [j for j, x in enumerate(values) if abs(x - round(x)) > 1e-5]:
        j = rng.choice(fractional)
        return j, rng.choice([(bounds[j][0], floor(values[j])), (ceil(values[j]), bounds[j][1])])
    if positive := [j for j, x in enumerate(values) if x > bounds[j][0] + 0.5]:
        j = rng.choice(positive)
        return j, (bounds[j][0], round(values[j]) - 1)
    return None


def dive(solver, program):
    """The mean seconds and pivots of a step."""
    rng, steps = Random(0), []
    while len(steps) < STEPS:
        bounds = list(program.bounds)
        for _ in range(DEPTH):
            if (choice := branch(rng, solver.values(), bounds)) is None:
                break
            column, bounds[column] = choice
            solver.set_bounds(column, *bounds[column])
            steps.append(solver.solve())
            if not steps[-1][0]:
                break
        if bounds == program.bounds:
            raise SystemExit("there is nothing to branch on")
        for column, widest in enumerate(program.bounds):
            if bounds[column] != widest:
                solver.set_bounds(column, *widest)
        solver.solve()
    return [sum(step[part] for step in steps) / len(steps) for part in (1, 2)]


def measure(kind, program):
    """The optimum, the least milliseconds from cold, and the microseconds and pivots of a step."""
    least = inf
    for _ in range(COLD_RUNS):
        solver = kind(program)
        optimal, seconds, _ = solver.solve()
        assert optimal
        least = min(least, seconds)
    optimum = solver.objective()
    seconds, pivots = dive(solver, program)
    return optimum, f"{1e3 * least:.2f}", f"{1e6 * seconds:.0f}", f"{pivots:.1f}"


def main(paths):
    print("| Program | Rows | Columns | Cold, ms | HiGHS | Step, µs | HiGHS | Pivots | HiGHS |")
    print("|---|" + "--:|" * 8)
    for path in paths:
        program = relaxation(path)
        ours, theirs = measure(Ours, program), measure(Highs, program)
        assert abs(ours[0] - theirs[0]) <= 1e-7 * (1 + abs(theirs[0]))
        figures = [figure for pair in zip(ours[1:], theirs[1:], strict=True) for figure in pair]
        cells = Path(path).stem, len(program.rows), len(program.costs), *figures
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
