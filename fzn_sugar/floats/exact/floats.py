"""What is known of each float variable: its form, or the cases that may give it one."""

from collections import defaultdict
from contextlib import suppress
from fractions import Fraction

from fzn_sugar.floats.exact.cases import Clauses, any_of, literal_of
from fzn_sugar.floats.exact.comparisons import Switch, confine
from fzn_sugar.floats.exact.forms import Form, Scaled, Table, scaled
from fzn_sugar.floats.exact.integers import Integers, Sum, gather
from fzn_sugar.floats.exact.numerals import ZERO, Inexact, fraction_of
from fzn_sugar.floats.exact.tables import Tabulator, estimate_of
from fzn_sugar.light_typing import Any
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import Var


class Floats:
    def __init__(self, model: Model) -> None:
        """The integers go into a copy of the model."""
        self.model, self.z = model, Integers(model.without(()))
        self.tables = Tabulator(self.z)
        self.forms: dict[int, Form] = {}
        self.news: list[int] = []  # The floats that have just got their forms.
        self.cases: dict[int, dict[int, Sum]] = defaultdict(dict)  # By the literals that pick them.
        self.undecided: dict[int, None] = {}  # The floats with new cases.
        self.clauses: Clauses | None = None

    def form(self, item: Any) -> Form:
        if isinstance(item, Var):
            if item.index not in self.forms:
                raise Inexact
            return self.forms[item.index]
        entry = estimate_of(item)
        return Table(self.z.zero, {0: entry}) if entry.error else self.z.constant(entry.value)

    def scaled(self, item: Any) -> Scaled:
        return scaled(self.form(item))

    def unknown_among(self, items: list[Any]) -> Var | None:
        for item in items:
            if isinstance(item, Var) and item.index not in self.forms:
                return item
        return None

    def define(self, y: Var, form: Form) -> None:
        confine(self.tables, form, *self.model.float_bounds(y))
        self.forms[y.index] = form
        self.news.append(y.index)

    def terms_for(
        self, y: Var, weights: list[float], xs: list[Any], right: float
    ) -> list[tuple[Fraction, Form]]:
        """Those whose sum is y, by a linear equation."""
        own, terms = ZERO, [(-fraction_of(right), self.form(1))]
        for weight, x in zip(map(fraction_of, weights), xs, strict=True):
            if isinstance(x, Var) and x.index == y.index:
                own += weight
            else:
                terms.append((weight, self.form(x)))
        if not own:
            raise Inexact
        factor = -1 / own
        return terms if factor == 1 else [(weight * factor, form) for weight, form in terms]

    def note_case(
        self, y: Var, weights: list[float], xs: list[Any], right: float, name: str, switch: Switch
    ) -> None:
        """A comparison whose Boolean may make it an equation for y."""
        if name == "eq" or (name, switch.suffix) == ("ne", "_reif"):
            terms = [(weight, scaled(it)) for weight, it in self.terms_for(y, weights, xs, right)]
            self.cases[y.index][literal_of(switch.literal) ^ (name == "ne")] = gather(terms)
            self.undecided[y.index] = None

    def define_by_cases(self) -> None:
        """Each float of which one case must hold."""
        undecided, self.undecided = self.undecided, {}
        for y in undecided:
            if y not in self.forms and len(self.cases[y]) > 1:
                self.clauses = self.clauses or Clauses(self.model)
                if self.clauses.force_one_of(self.cases[y]):
                    with suppress(Inexact, OverflowError):
                        self.define(Var(y), any_of(self.z, list(self.cases[y].values())))
