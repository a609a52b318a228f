"""Passing root facts and short nogoods between engines that hold the same model.

Both travel as nogoods on the variables that all the engines have, each ended by the view NONE.
Mail is collected and delivered with the GIL held, between runs, so the search takes no lock.
"""

import cython
from cython.cimports.fzn_sugar.engine.clauses import USED
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, make_atom, opposite
from cython.cimports.fzn_sugar.engine.trail import FACT
from cython.cimports.fzn_sugar.search.branching import AGAIN, Brancher
from cython.cimports.fzn_sugar.search.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t

SHORT = cython.declare(int32_t, 12)  # The most atoms in a nogood that is shared.
CAPACITY = cython.declare(int32_t, 200_000)  # Atoms, for a search that seldom sees its root.


@cython.final
@cython.cclass
class Mail:
    atoms: Vec[Atom]

    def __bool__(self) -> bool:
        return not self.atoms.empty()


@cython.final
@cython.cclass
class Exchange(Brancher):
    """It goes before the other branchers, and adds what was delivered when it sees the root."""

    tree: Tree
    inbox: Vec[Atom]
    told: Vec[int64_t]  # By view: the root bound that the others know of.
    next_scan: int64_t  # The effort at which to look for new root bounds.
    imported = cython.declare(int64_t, visibility="readonly")

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        for view in range(2 * tree.first_transient):
            self.told.push(tree.e.root_lower[view])
        tree.shared_size = SHORT
        tree.leading.insert(0, self)

    def collect(self) -> Mail:
        """What the engine has found since the last call."""
        mail: Mail = Mail()
        start: int32_t = 0
        portable: cython.bint = True
        for atom in self.tree.outbox:
            mail.atoms.push(atom)
            if atom.view >= self.told.size():
                portable = False
            elif atom.view == NONE:
                if not portable:
                    mail.atoms.truncate(start)
                start, portable = mail.atoms.size(), True
        self.tree.outbox.clear()
        if self.tree.effort() >= self.next_scan:
            self.next_scan = self.tree.effort() + self.told.size()
            for view in range(self.told.size()):
                if self.tree.e.root_lower[view] > self.told[view]:
                    self.told[view] = self.tree.e.root_lower[view]
                    mail.atoms.push(opposite(make_atom(view, self.told[view])))
                    mail.atoms.push(make_atom(NONE, 0))
        return mail

    def deliver(self, mail: Mail) -> None:
        if self.inbox.size() < CAPACITY:
            for atom in mail.atoms:
                self.inbox.push(atom)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decide(self, e: Engine) -> Atom:
        if e.level > 0 or self.inbox.empty():
            return make_atom(NONE, 0)
        start: int32_t = 0
        for end in range(self.inbox.size()):
            if self.inbox[end].view == NONE and not self.tree.exhausted:
                self.adopt(e, start, end)
                start = end + 1
        self.inbox.clear()
        return make_atom(AGAIN, 0)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def adopt(self, e: Engine, start: int32_t, end: int32_t) -> cython.void:
        """Add the nogood in a part of the inbox, as if it had been learnt here."""
        kept: int32_t = start
        for i in range(start, end):
            if e.holds(opposite(self.inbox[i])):
                return
            if not e.holds(self.inbox[i]):
                self.inbox[kept] = self.inbox[i]
                kept += 1
        self.imported += 1
        if kept == start:
            self.tree.exhausted = True
        elif kept == start + 1:
            fact = opposite(self.inbox[start])
            self.told[fact.view] = max(self.told[fact.view], fact.bound)
            e.enforce(fact, FACT, 0)
        else:
            e.draft.clear()
            for i in range(start, kept):
                e.draft.push(e.literal_of(self.inbox[i]) ^ 1)
            place = e.attach(kept - start)
            e.arena[place + USED] = self.tree.analysis.clock
            self.tree.learnts += 1
