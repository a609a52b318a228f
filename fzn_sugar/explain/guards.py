"""A part of a model in which each group of calls holds only if its selector is true.

A call with a half-reified form takes the selector as its last argument. Any other is posted on
twins of its variables, which the selector makes equal to them.
"""

from collections.abc import Sequence
from typing import Any

from fzn_sugar.constraints.catalogue import forms_of, result_place
from fzn_sugar.explain.parts import Parts
from fzn_sugar.model.values import Constraint, Output, Value, Var, variables_in

FEW_VALUES = 16  # Up to here twins are tied value by value, which is what a relaxation counts.


class Guarded:
    def __init__(self, parts: Parts, subset: Sequence[int]) -> None:
        self.copy = parts.start()
        self.model = self.copy.model
        self.selectors = {group: self.model.new_bool() for group in subset}
        self.model.outputs.append(Output("selectors", list(self.selectors.values())))
        self.has_twins = False  # If so, a call that fails alone fails with no selector true.
        self._literals: dict[tuple[Var, int], Var] = {}
        owners: dict[int, list[Var]] = {}
        for group, selector in self.selectors.items():
            for index in parts.groups[group]:
                owners.setdefault(index, []).append(selector)
        for index in parts.calls_of(subset):
            if index in owners:
                self._guard(parts.calls[index], self._any_of(owners[index]))
            else:
                self.model.add(self.copy.call(parts.calls[index]))

    def _add(self, name: str, *arguments: Value) -> None:
        self.model.add(Constraint(name, list(arguments)))

    def _any_of(self, selectors: list[Var]) -> Var:
        if len(selectors) == 1:
            return selectors[0]
        wanted = self.model.new_bool()
        for selector in selectors:
            self._add("bool_clause", [wanted], [selector])
        return wanted

    def _guard(self, call: Constraint, when: Var) -> None:
        name, count = call.name, len(call.arguments)
        if name.endswith("_imp") or result_place(name) == count - 1:
            *operands, result = self.copy.value(call.arguments)
            own = self.model.new_bool()
            self.model.add(call._replace(arguments=[*operands, own]))
            self._add("bool_eq_imp", own, result, when)
        elif count + 1 in forms_of(f"{name}_imp"):
            arguments = [*self.copy.value(call.arguments), when]
            self.model.add(call._replace(name=f"{name}_imp", arguments=arguments))
        else:
            self._guard_twins(call, when)

    def _guard_twins(self, call: Constraint, when: Var) -> None:
        self.has_twins = True
        twins = {x: self.copy.twin(Var(x)) for x in dict.fromkeys(variables_in(call.arguments))}
        self.model.add(call._replace(arguments=_replaced(call.arguments, twins)))
        for index, twin in twins.items():
            x, kind = self.copy.value(Var(index)), self.model.kind(twin)
            self._add(f"{kind}_eq_imp", x, twin, when)
            if kind == "int" and call.name.startswith(("fzn_", "sugar_")):
                self._tie_values(x, twin, when)

    def _tie_values(self, x: Var, twin: Var, when: Var) -> None:
        domain = self.model.domain(x)
        for value in domain if 2 < domain.size() <= FEW_VALUES else ():
            self._add("bool_eq_imp", self._equals(x, value), self._equals(twin, value), when)

    def _equals(self, x: Var, value: int) -> Var:
        if (x, value) not in self._literals:
            self._literals[x, value] = self.model.new_bool()
            self._add("int_eq_reif", x, value, self._literals[x, value])
        return self._literals[x, value]


def _replaced(value: Any, twins: dict[int, Var]) -> Any:
    if isinstance(value, list):
        return [_replaced(item, twins) for item in value]
    return twins[value.index] if isinstance(value, Var) else value
