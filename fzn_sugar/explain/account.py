"""A conflict in the words of the user's model."""

import os
import shlex
from collections.abc import Iterator

from fzn_sugar.explain.conflicts import Conflict
from fzn_sugar.explain.names import GENERATED, Names, set_text
from fzn_sugar.explain.paths import bindings, own_frames
from fzn_sugar.explain.statements import Statement, Statements
from fzn_sugar.model.values import Constraint, Scalar, Var

SIGNS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<"}
LONGEST_SUM = 6
MOST_LINES = 12  # Under one heading, and of headings, while the set is not minimal.


class Account:
    def __init__(self, statements: Statements) -> None:
        self.statements, self.model = statements, statements.model
        self.names = Names(self.model, statements.origins)
        self.has_paths = statements.mentions("mzn_path")
        self.has_domain_changes = statements.mentions("domain_change_constraint")

    def lines(self, conflict: Conflict) -> Iterator[str]:
        members = [self.statements.all[group] for group in conflict.groups]
        members.sort(key=lambda it: it.path[0].place if it.path else ())
        yield _opening(conflict)
        yield from self._constraints(members, None if conflict.minimal_groups else MOST_LINES)
        if conflict.minimal_groups and (domains := self._domains(conflict, members)):
            needed = "take part" if conflict.minimal else "take part, or could not be ruled out"
            yield f"These domains {needed} (as declared, or as MiniZinc narrowed them):"
            yield from (f"  {line}" for line in domains)
        yield from self._advice()

    # Constraints.

    def _constraints(self, members: list[Statement], most: int | None) -> Iterator[str]:
        """The instances of one constraint stand under one heading."""
        headings: dict[str, list[Statement]] = {}
        for statement in members:
            headings.setdefault(_heading(statement), []).append(statement)
        for heading, instances in list(headings.items())[:most]:
            details = [line for it in instances[:most] if (line := self._instance(it))]
            if most is not None and len(instances) > most:
                details.append(f"and {len(instances) - most} more")
            if heading:
                yield f"  {heading}"
            yield from (f"{'    ' if heading else '  '}{line}" for line in details)
        if most is not None and len(headings) > most:
            yield "  and more"

    def _instance(self, statement: Statement) -> str:
        label = f'"{statement.label}"' if statement.label else ""
        if statement.path:
            values = bindings(statement.path)
            return " ".join(filter(None, [label, values and f"for {values}"]))
        return ": ".join(filter(None, [label, self._flat(statement)]))

    def _flat(self, statement: Statement) -> str:
        """With no path, all that there is to tell is what the calls are about."""
        index, call = statement.calls[0], self.statements.calls[statement.calls[0]]
        if index in self.statements.origins.domains:
            return f"the declared domain of {self.statements.origins.domains[index]}"
        reached = self.statements.reach(statement.calls)
        if len(reached) == 2 and call.name == "bool_eq" and call.arguments[1] is True:
            reached.remove(index)  # An assumption, which says that its definition holds.
            name, arguments, *_ = self.statements.calls[reached[0]]
            call = Constraint(name.removesuffix("_reif"), arguments[:-1])
        if len(reached) == 1 and (formula := self._formula(call)):
            return formula
        what = _kind(call) if len(statement.calls) == 1 else "a constraint"
        variables = self._variables_of(reached) or "constants"
        says_nothing = statement.label and variables.startswith(GENERATED)
        return what if says_nothing else f"{what} on {variables}"

    def _variables_of(self, calls: list[int]) -> str:
        scopes, defined = self.statements.scopes, self.statements.definitions
        variables = {x for index in calls for x in scopes[index]} - defined.keys()
        return self.names.summary(variables & self.names.names.keys() or variables)

    def _formula(self, call: Constraint) -> str:
        match call.name.split("_"), call.arguments:
            case [("int" | "float" | "bool"), sign], [x, y] if sign in SIGNS:
                return f"{self._term(x)} {SIGNS[sign]} {self._term(y)}"
            case [("int" | "float"), "lin", sign], [[*weights], [*xs], total] if sign in SIGNS:
                if 0 < len(xs) <= LONGEST_SUM:
                    terms = [f"{a}*{self._term(x)}" for a, x in zip(weights, xs, strict=False)]
                    left = f" {' + '.join(terms)}".replace(" 1*", " ").replace(" -1*", " -")
                    return f"{left[1:].replace('+ -', '- ')} {SIGNS[sign]} {self._term(total)}"
        return ""

    def _term(self, value: Scalar | list[Scalar]) -> str:
        return str(self.names.name(value.index)) if isinstance(value, Var) else str(value).lower()

    # Domains.

    def _domains(self, conflict: Conflict, members: list[Statement]) -> list[str]:
        alike: dict[tuple[str, str], list[int]] = {}
        lines = []
        for x in [*conflict.domains, *self._sets(members)]:
            if x.index in self.statements.definitions and x.index not in self.names.names:
                lines.append(f"{self._expression(x.index)} {self._domain(x)}")
            else:
                place = self.names.place(x.index)
                key = f"{place}: " if place else "", self._domain(x)
                alike.setdefault(key, []).append(x.index)
        declared = [f"{at}{self.names.summary(xs)} {domain}" for (at, domain), xs in alike.items()]
        return declared + lines

    def _sets(self, members: list[Statement]) -> list[Var]:
        """A set cannot lose its universe, so that always takes part."""
        calls = self.statements.reach(index for it in members for index in it.calls)
        variables = {x for index in calls for x in self.statements.scopes[index]}
        variables -= self.statements.introduced
        return [Var(x) for x in sorted(variables) if self.model.kind(Var(x)) == "set"]

    def _domain(self, x: Var) -> str:
        if self.model.kind(x) == "float":
            return "in {}..{}".format(*self.model.float_bounds(x))
        domain = self.model.domain(x)
        values = f"{{{set_text(domain)}}}" if domain.size() == 1 else set_text(domain)
        return f"{'subset' if self.model.kind(x) == 'set' else 'in'} {values}"

    def _expression(self, x: int) -> str:
        """That a variable was introduced for."""
        if path := own_frames(self.names.paths.get(x, "")):
            place, values = path[-1].place, bindings(path)
            return f"{place}: {place.excerpt() or 'a value'}{values and f' (for {values})'}"
        index = self.statements.definitions[x]
        operands = self._variables_of(self.statements.reach([index]))
        return f"the result of {_kind(self.statements.calls[index])} on {operands}"

    # What would tell more.

    def _advice(self) -> Iterator[str]:
        from_minizinc = self.has_paths or any(
            it.name.startswith(GENERATED) for it in self.statements.origins.declarations
        )
        command = _minizinc_command()
        if not from_minizinc and not command:
            return
        given = command or ["--keep-paths"] * self.has_paths + ["-g"] * self.has_domain_changes
        wanted = {
            "--keep-paths": "files, lines and loop variables",
            "-g": "the simple constraints that MiniZinc folds into domains",
        }
        if missing := [flag for flag in wanted if flag not in given]:
            files = command or ["--solver", "sugar", "--explain", *given, "model.mzn", "data.dzn"]
            yield f"To see {', and '.join(wanted[flag] for flag in missing)}, run:"
            yield f"  minizinc {shlex.join(missing + files)}"


def _opening(conflict: Conflict) -> str:
    count = len(conflict.groups)
    if count == 0:
        return "No solution, even without any constraint."
    if not conflict.minimal_groups:
        return (
            f"No solution: these {count} constraints conflict. "
            "The set is not yet minimal, so some of them may not be needed."
        )
    if count == 1:
        return "No solution: this constraint cannot hold."
    return f"No solution: these {count} constraints conflict, and each of them is needed for that."


def _heading(statement: Statement) -> str:
    name = f'"{statement.name}"' if statement.name else ""
    if not statement.path:
        return name
    place, outermost = statement.path[-1].place, statement.path[0].place
    origin = "" if outermost.covers(place) else f"(from {outermost})"
    where = " ".join(filter(None, [str(place), origin, name]))
    return ": ".join(filter(None, [where, place.excerpt()]))


def _kind(call: Constraint) -> str:
    match call.name.split("_"), call.arguments:
        case [_, "lin", "le"], [[*weights], _, int() | float() as total]:
            falls = all(isinstance(it, int | float) and it < 0 for it in weights)
            return f"a sum >= {-total}" if falls else f"a sum <= {total}"
        case [_, "lin", *_], _:
            return "a sum"
        case ["bool", "clause"] | ["array", "bool", "or"], _:
            return "a disjunction"
    return call.name.removeprefix("fzn_").removeprefix("sugar_")


def _minizinc_command() -> list[str]:
    """The arguments of the `minizinc` that started this process, where the system tells them."""
    try:
        with open(f"/proc/{os.getppid()}/cmdline", "rb") as file:
            program, *arguments = os.fsdecode(file.read()).rstrip("\0").split("\0")
    except OSError:
        return []
    is_typed = os.path.basename(program) == "minizinc" and "--json-stream" not in arguments
    return arguments if is_typed and any(it.endswith(".mzn") for it in arguments) else []
