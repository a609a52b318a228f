"""From the rows that the constraints give to the integer program that is relaxed."""

from collections.abc import Iterable
from math import gcd

from fzn_sugar.model.values import LIMIT
from fzn_sugar.relaxation.linearisation import Linearisation, Sum
from fzn_sugar.relaxation.links import Link
from fzn_sugar.relaxation.objective import expand
from fzn_sugar.relaxation.program import Program

Entries = tuple[tuple[int, int], ...]


class Formulation:
    def __init__(self, r: Linearisation, gain: int) -> None:
        self.r = r
        self.objective = expand(r, gain)
        self._sides: dict[Entries, tuple[int | None, int | None]] = {}
        used = set(self.objective.weights).union(*self._take_rows())
        used.update(r.parts(start)[0] for tasks, _ in r.resources for start, _, _ in tasks)
        used.update(arc[2] for arcs in r.circuits for arc in self._arcs(arcs))
        used.update(x for x, equations in r.definitions.items() if len(equations) > 1)
        used.discard(-1)
        for link in self._close(used):
            link.add_rows(with_integer=link.variable in used)
        self.variables = sorted(used.union(*self._take_rows()))  # By column.
        self._columns = {-1: -1} | {x: column for column, x in enumerate(self.variables)}
        self.program = self._program()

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

    def _take_rows(self) -> list[dict[int, int]]:
        """Keep the sums so far that say something, with parallel ones as one. Returns those."""
        rows = [row for row in map(self._strengthened, self.r.sums) if row]
        self.r.sums.clear()
        for weights, limit, equal in rows:
            entries = sorted(weights.items())
            lower: int | None = limit if equal else None
            upper: int | None = limit
            if entries[0][1] < 0:
                entries = [(x, -weight) for x, weight in entries]
                lower, upper = -limit, -limit if equal else None
            low, high = self._sides.get(tuple(entries), (lower, upper))
            self._sides[tuple(entries)] = (
                max((it for it in (low, lower) if it is not None), default=None),
                min((it for it in (high, upper) if it is not None), default=None),
            )
        return [row.weights for row in rows]

    def _strengthened(self, row: Sum) -> Sum | None:
        """No weight need exceed what the sum can pass its limit by. None for a useless row."""
        weights, limit, equal = row
        if not equal:
            tops = [(self.r.ub if a > 0 else self.r.lb)(2 * x) for x, a in weights.items()]
            excess = sum(map(int.__mul__, weights.values(), tops)) - limit
            if excess <= 0:
                return None
            if max(map(abs, weights.values()), default=0) > excess:
                weights = {x: max(-excess, min(a, excess)) for x, a in weights.items()}
                limit = sum(map(int.__mul__, weights.values(), tops)) - excess
        divisor = gcd(*weights.values())
        if divisor > 1 and not (equal and limit % divisor):
            weights, limit = {x: a // divisor for x, a in weights.items()}, limit // divisor
        fits = weights and max(abs(limit), sum(map(abs, weights.values()))) <= LIMIT
        return Sum(weights, limit, equal) if fits else None

    def _program(self) -> Program:
        program = Program()
        for x in self.variables:
            program.add_column(self.r.lb(2 * x), self.r.ub(2 * x))
        for entries, (lower, upper) in self._sides.items():
            weights = {self._columns[x]: weight for x, weight in entries}
            if lower is not None and upper is not None and lower > upper:
                program.rows.add(weights, lower, None)  # As two rows, a ray can add them up.
                program.model_rows, lower = program.model_rows + 1, None
            program.rows.add(weights, lower, upper)
            program.model_rows += 1
        self._sides.clear()
        return program
