"""Deciding that terms take their greatest values, and finding which of them cannot together."""

import cython
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec, clamp, int32s, wide
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, View, at_least, at_most, make_atom
from cython.cimports.fzn_sugar.engine.trail import DECIDED, FACT
from cython.cimports.fzn_sugar.search.branching.brancher import PAUSE, Brancher
from cython.cimports.libc.stdint import INT64_MIN, int32_t, int64_t


@cython.final
@cython.cclass
class Assumptions(Brancher):
    """Comes first among the branchers, and pauses the search when an assumption is refuted."""

    views: Vec[int32_t]
    first: int64_t  # Those before this one hold.
    needed: Vec[int64_t]  # By event, while a core is being found.

    def reset(self, views: list[View]) -> None:
        """Call it at the root."""
        self.views, self.first = int32s(views), 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        i = self.first
        while i < self.views.size() and e.lb(self.views[i]) == e.root_ub(self.views[i]):
            i += 1
        if i != self.first:
            e.save(cython.address(self.first), i)
        if i == self.views.size():
            return make_atom(NONE, 0)
        view = self.views[i]
        return at_least(view, e.ub(view)) if e.ub(view) == e.root_ub(view) else make_atom(PAUSE, 0)

    def core(self, e: Engine) -> dict[View, int]:
        """If one is refuted: views, of which one must fall short of its bound by so much."""
        if self.first == self.views.size() or e.level == 0:
            return {}
        view = self.views[self.first]
        if e.ub(view) == e.root_ub(view):
            return {}
        core = {view: clamp(wide(e.root_ub(view)) - e.ub(view))}
        self.needed.assign(e.events.size(), INT64_MIN)
        self.need(e, at_most(view, e.ub(view)))
        for index in range(e.events.size() - 1, -1, -1):
            event, start = e.events[index], e.atoms.size()
            if self.needed[index] == INT64_MIN or event.source == FACT:
                continue
            if event.source == DECIDED:
                assumed = self.views[self.place_of(e, index)]
                same = assumed == event.view
                core[assumed] = clamp(wide(event.bound) - self.needed[index] + 1) if same else 1
                continue
            e.explain(index, self.needed[index])
            for i in range(start, e.atoms.size()):
                self.need(e, e.atoms[i])
            e.atoms.truncate(start)
        return core

    @cython.cfunc
    def need(self, e: Engine, atom: Atom) -> None:
        atom = e.untied(atom)
        index = e.event_of(atom)
        if index != NONE:
            self.needed[index] = max(self.needed[index], atom.bound)

    @cython.cfunc
    def place_of(self, e: Engine, index: int32_t) -> int32_t:
        """Which assumption a decision was. That of a literal [x >= v] is recorded on x."""
        view, bound = e.events[index].view, e.events[index].bound
        for i in range(self.first):
            atom = e.untied(at_least(self.views[i], e.root_ub(self.views[i])))
            if atom.view == view and atom.bound == bound:
                return i
        raise AssertionError("a core rests on a decision that is no assumption")
