"""From the rows that the constraints give to the integer program that is relaxed."""

from collections.abc import Iterable

from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.relaxation.links import Link
from fzn_sugar.relaxation.objective import Objective, reduced
from fzn_sugar.relaxation.rows import Rows
from fzn_sugar.relaxation.tightening import TightRows


class Blueprint:
    """Enough to formulate a relaxation again, on any engine that has the model.

    The rows hold only for the solutions that their own engine was still looking for.
    """

    def __init__(self, formulation: "Formulation", rows: Rows) -> None:
        self.rows = rows
        self.variables, self.objective = formulation.variables, formulation.objective
        self.circuits, self.resources = formulation.r.circuits, formulation.r.resources

    def lay_out(self, r: Linearisation) -> Objective:
        r.adopt(self.rows, self.variables)
        r.circuits.extend(self.circuits)
        r.resources.extend(self.resources)
        return reduced(r, self.objective)


class Formulation:
    def __init__(self, r: Linearisation, objective: Objective) -> None:
        self.r, self.objective = r, objective
        rows = TightRows(r.e)
        rows.add(r.sums)
        r.sums.clear()
        used = rows.used().union(objective.weights)
        used.update(r.parts(start)[0] for tasks, _ in r.resources for start, _, _ in tasks)
        used.update(arc[2] for arcs in r.circuits for arc in self._arcs(arcs))
        used.update(x for x, equations in r.definitions.items() if len(equations) > 1)
        used.discard(-1)
        for link in self._close(used):
            link.add_rows(with_integer=link.variable in used)
        rows.add(r.sums)
        r.sums.clear()
        self.variables = sorted(used | rows.used())  # By column.
        self._columns = {-1: -1} | {x: column for column, x in enumerate(self.variables)}
        self.program = rows.program(self.variables)

    def costs(self) -> list[int]:
        """By column: its weight in the score."""
        return [self.objective.weights.get(x, 0) for x in self.variables]

    def circuits(self) -> Iterable[tuple[int, list[tuple[int, int, int, int, int]]]]:
        for arcs in self.r.circuits:
            listed = self._arcs(arcs)
            yield len(arcs), [(a, z, self._columns[x], sign, k) for a, z, x, sign, k in listed]

    def resources(self) -> Iterable[tuple[list[tuple[int, int, int, int, int]], int]]:
        for tasks, capacity in self.r.resources:
            listed = [(*self.r.parts(start), duration, demand) for start, duration, demand in tasks]
            yield [(self._columns[it[0]], *it[1:]) for it in listed if it[0] >= 0], capacity

    def _arcs(self, arcs: list[list[tuple[int, int]]]) -> list[tuple[int, int, int, int, int]]:
        r = self.r
        return [
            (tail, head, *r.parts(r.term(literal)))
            for tail, leaving in enumerate(arcs)
            for head, literal in leaving
            if r.ub(r.term(literal))
        ]

    def _close(self, used: set[int]) -> Iterable[Link]:
        """Add the definitions of what is used, and of what those use. Returns the links needed."""
        r, pending = self.r, sorted(used)
        links: dict[int, Link] = {}
        while pending:
            variable = pending.pop()
            r.sums.extend(r.definitions.get(variable, ()))
            needed = [x for it in r.definitions.get(variable, ()) for x in it.weights]
            if meaning := r.meaning(variable):
                x, is_value, value, literal = meaning
                link = links[x] = links.get(x) or Link(r, x)
                (link.equals if is_value else link.at_least)[value] = literal
                needed += [x] if x in r.definitions and variable not in r.definitions else []
            for x in needed:
                if x not in used:
                    used.add(x)
                    pending.append(x)
        return links.values()
