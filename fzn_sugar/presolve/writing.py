"""From a draft to a model, in the calls that the loader posts best.

A variable that nothing needs is fixed, and mentioned nowhere. So is one whose value is known.
"""

from fzn_sugar.constraints.simplify import EQ, LE, NE
from fzn_sugar.light_typing import Any
from fzn_sugar.model.values import Constraint, IntSet, Var
from fzn_sugar.presolve.draft import Draft
from fzn_sugar.presolve.rows import Row

NAMES = {LE: "le", EQ: "eq", NE: "ne"}
AND = "array_bool_and"
BINARY = IntSet([(0, 1)])


class Writer:
    """Raises ModelError if a number has grown beyond the limit."""

    def __init__(self, draft: Draft) -> None:
        self.draft, original = draft, draft.model
        self.model = model = original.head(original.variable_count(), 0)
        model.unbounded.clear()
        model.outputs.extend(original.outputs)
        model.goal, model.objective = original.goal, original.objective
        model.annotations = original.annotations
        for kind in draft.kinds[model.variable_count() :]:
            if kind == "bool":
                model.new_bool()
            else:
                model.new_int(IntSet([(0, 0)]))
        self.used: dict[int, Var] = {}
        self.twins: dict[tuple[str, int], Var] = {}
        for x in sorted(draft.visible):
            self._use(x)
        for row in draft.rows:
            if row.alive:
                draft.rewrite(row)
                self._write(row)
        for constraint, _ in draft.calls:
            model.add(
                constraint._replace(arguments=list(map(self._argument, constraint.arguments)))
            )
        for x in range(len(draft.kinds)):
            self._declare(x)

    def _add(self, name: str, *arguments: Any) -> None:
        self.model.add(Constraint(name, list(arguments)))

    # Variables.

    def _declare(self, x: int) -> None:
        draft = self.draft
        if x in self.used and x in draft.holes:
            self.model.set_domain(Var(x), draft.holes[x])
        elif draft.kinds[x] != "set":
            root, sign, offset = draft.find(x)
            low, high = sign * draft.lows[root] + offset, sign * draft.highs[root] + offset
            high = high if x in self.used else low
            self.model.set_bounds(x, min(low, high), max(low, high))

    def _use(self, x: int) -> Var:
        if x not in self.used:
            self.used[x] = Var(x)
            root, sign, offset = self.draft.find(x)
            if root != x and not self.draft.is_fixed(root):
                self._link(Var(x), sign, root, offset)
        return self.used[x]

    def _link(self, x: Var, sign: int, root: int, offset: int) -> None:
        if self.draft.kinds[x.index] == "bool":
            self._add("bool_eq" if sign > 0 else "bool_not", x, self._use(root))
        else:
            self._add("int_lin_eq", [1, -sign], [x, self._integer(root)], offset)

    def _integer(self, root: int) -> Var:
        return self._twin("bool2int", root) if self.draft.kinds[root] == "bool" else self._use(root)

    def _twin(self, name: str, root: int) -> Var:
        if (name, root) not in self.twins:
            twin = self.model.new_bool() if name == "bool_not" else self.model.new_int(BINARY)
            self.twins[name, root] = twin
            self._add(name, self._use(root), twin)
        return self.twins[name, root]

    def _argument(self, item: Any) -> Any:
        if type(item) is list:
            return [self._argument(it) if type(it) is Var else it for it in item]
        if type(item) is not Var:
            return item
        draft, kind = self.draft, self.draft.kinds[item.index]
        root, sign, offset = draft.find(item.index)
        if kind != "set" and draft.is_fixed(root):
            value = sign * draft.lows[root] + offset
            return value == 1 if kind == "bool" else value
        is_same = (sign, offset, kind) == (1, 0, draft.kinds[root])
        return self._use(root if is_same else item.index)

    # Rows.

    def _write(self, row: Row) -> None:
        name, arguments = self._as_connective(row) or self._as_sum(row)
        if row.result is None:
            self._add(name, *arguments)
        else:
            self._add(name if name == AND else f"{name}_reif", *arguments, self._use(row.result))

    def _as_connective(self, row: Row) -> tuple[str, list[Any]] | None:
        """The loader reads from these which way a Boolean is wanted."""
        terms = row.weights.items()
        if row.relation != LE or {self.draft.kinds[x] for x, _ in terms} != {"bool"}:
            return None
        (least, most), lightest = self.draft.span(row.weights), min(abs(a) for _, a in terms)
        if 0 < most - row.right <= lightest:
            positive = [self._use(x) for x, a in terms if a < 0]
            return "bool_clause", [positive, [self._use(x) for x, a in terms if a > 0]]
        if row.result is not None and 0 <= row.right - least < lightest:
            return AND, [[self._use(x) if a < 0 else self._twin("bool_not", x) for x, a in terms]]
        return None

    def _as_sum(self, row: Row) -> tuple[str, list[Any]]:
        name, factors = NAMES[row.relation], list(row.weights.values())
        xs = list(map(self._integer, row.weights))
        if factors == [1]:
            return f"int_{name}", [xs[0], row.right]
        if factors == [-1]:
            return f"int_{name}", [-row.right, xs[0]]
        return f"int_lin_{name}", [factors, xs, row.right]
