"""From the calls of a model to a network. The commonest are read here, the rest in `scorers/`.

Variable k of the model is node k. A call with a result defines it, if nothing has yet. Equations
are read last, and each defines one of the variables that are then still free, if one suits.
"""

from collections.abc import Callable

import cython
from cython.cimports.fzn_sugar.constraints.loader import Loader
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE
from cython.cimports.fzn_sugar.model.model import BOOL_VAR, INT_VAR, Call, Model
from cython.cimports.fzn_sugar.model.words import BOOLEAN, VARIABLE, Word, payload_of, tag_of
from cython.cimports.fzn_sugar.search.strategies.violations.network import COPY, FREE, Network
from cython.cimports.libc.stdint import int8_t, int32_t, int64_t

from fzn_sugar.model.values import Constraint, Var
from fzn_sugar.search.strategies.violations.network import FAR, GREATEST, Unscored

LARGEST = cython.declare(int64_t, GREATEST)

OTHER = cython.declare(int8_t, 0)
COMPARISON = cython.declare(int8_t, 1)
LINEAR = cython.declare(int8_t, 2)
CLAUSE = cython.declare(int8_t, 3)
CONJUNCTION = cython.declare(int8_t, 4)
DISJUNCTION = cython.declare(int8_t, 5)
CONVERSION = cython.declare(int8_t, 6)
LOOKUP = cython.declare(int8_t, 7)

# What each says of a difference: that it is in a range, or that it is not.
RELATIONS = {
    "eq": (0, 0, False),
    "ne": (0, 0, True),
    "le": (-FAR, 0, False),
    "lt": (-FAR, -1, False),
    "ge": (0, FAR, False),
    "gt": (1, FAR, False),
}
# By name: the shape, the arguments before any result, and the relation.
SHAPES = {
    "bool2int": (CONVERSION, 2, "eq"),
    "bool_not": (COMPARISON, 2, "ne"),
    "bool_xor": (COMPARISON, 2, "ne"),
    "bool_clause": (CLAUSE, 2, "gt"),
    "array_bool_or": (DISJUNCTION, 1, "gt"),
    "array_bool_and": (CONJUNCTION, 1, "ge"),
}
for _kind in ("int", "bool"):
    for _relation in RELATIONS:
        SHAPES[f"{_kind}_{_relation}"] = COMPARISON, 2, _relation
        SHAPES[f"{_kind}_lin_{_relation}"] = LINEAR, 3, _relation
    for _name in ("sugar_{}_element", "array_{}_element", "array_var_{}_element"):
        SHAPES[_name.format(_kind)] = LOOKUP, 4, "eq"
    SHAPES[f"array_var_{_kind}_element_nonshifted"] = LOOKUP, 4, "eq"


@cython.final
@cython.cclass
class Form:
    shape: int8_t
    arity: int32_t
    low: int64_t
    high: int64_t
    negated: cython.bint
    implied: cython.bint

    def __init__(self, name: str) -> None:
        self.implied = name.endswith("_imp")
        base = name.removesuffix("_reif").removesuffix("_imp")
        self.shape, self.arity, relation = SHAPES.get(base, (OTHER, 0, "eq"))
        self.low, self.high, self.negated = RELATIONS[relation]
        if self.shape in (CONVERSION, LOOKUP) and base != name:
            self.shape = OTHER


@cython.final
@cython.cclass
class Reader:
    n: Network
    model: Model
    forms: list[Form]
    visible: Vec[int8_t]  # By variable: 1 if it is searched or printed, and -1 for the objective.
    equations: Vec[int32_t]  # The calls that are put off.
    done: int32_t  # Of the calls, and then of the equations.
    tables: dict[int, int]  # By array.
    unscored = cython.declare(int32_t, visibility="readonly")

    def __init__(self, network: Network, loader: Loader, visible: list[Var]) -> None:
        self.n, self.model, self.tables = network, loader.model, {}
        self.forms = [Form(name) for name in self.model.predicates]
        model, e = self.model, loader.builder.e
        for x in range(model.kinds.size()):
            if model.kinds[x] in (BOOL_VAR, INT_VAR):
                term: int64_t = loader.terms[x]
                network.free(term, e.root_lb(term), e.root_ub(term))
            else:
                network.free(NONE, -FAR, FAR)
        for index in loader.halved:  # What the engine knows of such a result need not be so.
            x = payload_of(model.words[model.calls[index].first + model.calls[index].count - 1])
            node = network.at(x)
            node.a, node.low, node.high = NONE, model.lows[x], model.highs[x]
        self.visible.grow(model.kinds.size())
        for variable in visible:
            self.visible[variable.index] = 1
        if isinstance(model.objective, Var):
            self.visible[model.objective.index] = -1
        network.work += 16 * model.kinds.size()

    def read(self, work: int64_t, read_other: Callable[[Constraint], None]) -> bool:
        """Go on for about so much work. Returns whether there is more."""
        end, calls = self.n.work + work, self.model.calls.size()
        while self.n.work < end and self.done < calls + self.equations.size():
            index: int32_t = self.done
            if index >= calls:
                index = self.equations[index - calls]
            self.n.work += 20
            try:
                if not self.read_call(index, self.done >= calls):
                    read_other(self.model.constraint(index))
            except Unscored:
                self.n.discard()
                self.unscored += 1
            self.done += 1
        return self.done < calls + self.equations.size()

    def node(self, item: Var | int) -> int:
        return self.node_of(self.model.encode(item))

    def is_defined(self, x: int32_t) -> bool:
        return self.n.nodes[x].kind == COPY

    @cython.cfunc
    @cython.exceptval(-1)
    def node_of(self, word: Word) -> int32_t:
        x: int32_t = payload_of(word)
        if tag_of(word) != VARIABLE:
            x = self.n.constant(x if tag_of(word) == BOOLEAN else word)
        if max(self.n.nodes[x].high, -self.n.nodes[x].low) > LARGEST:
            raise Unscored
        return x

    @cython.cfunc
    def read_call(self, index: int32_t, last: cython.bint) -> cython.bint:
        """False if it has none of the shapes. An equation is put off, unless this is the last."""
        call = cython.declare(Call, self.model.calls[index])
        form: Form = self.forms[call.name]
        words = self.model.words.data() + call.first
        if form.shape == OTHER:
            return False
        if form.shape == LOOKUP:
            self.read_element(words, call.count)
        elif form.shape == CONVERSION:
            self.n.define(self.node_of(words[1]), self.node_of(words[0]))
        elif call.count > form.arity or form.negated or form.low != form.high:
            result = (
                self.node_of(words[form.arity]) if call.count > form.arity else self.n.constant(1)
            )
            self.draft(form, words)
            self.relate_draft(form, result)
        elif last:
            self.draft(form, words)
            self.read_equation()
        else:
            self.equations.push(index)
        return True

    @cython.cfunc
    def draft(self, form: Form, words: cython.pointer[Word]) -> None:
        """The sum that the call compares with zero."""
        n, model = self.n, self.model
        if form.shape == COMPARISON:
            n.add_term(1, self.node_of(words[0]))
            n.add_term(-1, self.node_of(words[1]))
        elif form.shape == LINEAR:
            for k in range(model.length(words[1])):
                n.add_term(model.item(words[0], k), self.node_of(model.item(words[1], k)))
            n.add_term(-1, self.node_of(words[2]))
        else:
            for k in range(model.length(words[0])):
                n.add_term(1, self.node_of(model.item(words[0], k)))
            if form.shape == CONJUNCTION:
                n.offset -= model.length(words[0])
            for k in range(model.length(words[1]) if form.shape == CLAUSE else 0):
                n.add_term(-1, self.node_of(model.item(words[1], k)))
                n.offset += 1
        if n.magnitude > LARGEST:
            raise Unscored

    @cython.cfunc
    def relate_draft(self, form: Form, result: int32_t) -> None:
        n = self.n
        low, high = form.low - n.offset, form.high - n.offset
        if n.inputs.size() != n.drafted + 1 or n.factors.back() not in (1, -1):
            self.relate(n.close_sum(), form.low, form.high, form.negated, result, form.implied)
            return
        x: int32_t = n.inputs.back()
        if n.factors.back() < 0:
            low, high = -high, -low
        n.discard()
        self.relate(x, low, high, form.negated, result, form.implied)

    @cython.ccall
    def relate(
        self,
        x: int32_t,
        low: int64_t,
        high: int64_t,
        negated: cython.bint,
        result: int32_t,
        implied: cython.bint,
    ) -> None:
        """The result says, or only implies, that x is in a range, or that it is not."""
        n = self.n
        if n.is_constant(result) and n.nodes[result].low == 1 and not negated:
            n.restrict(x, low, high)
        elif implied:
            truth = n.within(x, low, high, negated)
            n.add_term(1, truth)
            n.add_term(-1, result)
            n.restrict(n.close_sum(), 0, 1)
        else:
            n.define(result, n.within(x, low, high, negated))

    @cython.cfunc
    def read_equation(self) -> None:
        n, k = self.n, self.defined_term()
        if k == NONE:
            n.restrict(n.close_sum(), 0, 0)
            return
        x: int32_t = n.inputs[k]
        sign: int64_t = -n.factors[k]
        n.inputs[k], n.factors[k] = n.inputs.back(), n.factors.back()
        n.inputs.pop()
        n.factors.pop()
        n.offset *= sign
        for k in range(n.drafted, n.inputs.size()):
            n.factors[k] *= sign
        n.define(x, n.close_sum())

    @cython.cfunc
    def defined_term(self) -> int32_t:
        """One that stands out by its sign or width: not one of several alike, which swaps suit."""
        n = self.n
        positive: int32_t = 0
        narrowest: float = FAR
        for k in range(n.drafted, n.inputs.size()):
            positive += n.factors[k] > 0
            narrowest = min(narrowest, n.nodes[n.inputs[k]].high - n.nodes[n.inputs[k]].low)
        negative: int32_t = n.inputs.size() - n.drafted - positive
        found: int32_t = NONE
        best: float = -1
        for k in range(n.drafted, n.inputs.size()):
            x: int32_t = n.inputs[k]
            if n.nodes[x].kind != FREE or n.factors[k] not in (1, -1):
                continue
            if self.visible[x] < 0:
                return k
            width: float = n.nodes[x].high - n.nodes[x].low
            alone: cython.bint = (positive if n.factors[k] > 0 else negative) == 1
            if alone or width > 1.5 * narrowest or (width > 1 and not self.visible[x]):
                # A hidden variable first, then the widest, then the last declared.
                merit: float = min(width, 1e6) + x * 1e-8 + (0 if self.visible[x] else 2e6)
                if merit > best:
                    found, best = k, merit
        return found

    @cython.cfunc
    def read_element(self, words: cython.pointer[Word], count: int32_t) -> None:
        array: Word = words[count - 2]
        first: int64_t = words[1] if count == 4 else 1
        length = self.model.length(array)
        if array not in self.tables:
            cells = [self.node_of(self.model.item(array, k)) for k in range(length)]
            self.tables[array] = self.n.table(cells)
        index, result = self.node_of(words[0]), self.node_of(words[count - 1])
        columns = range(first, first + length)
        self.n.define(
            result, self.n.element(self.tables[array], self.n.constant(0), 0, index, columns)
        )
