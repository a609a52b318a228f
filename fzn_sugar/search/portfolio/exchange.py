"""Passing root facts and short nogoods between engines that hold the same model.

Both travel as nogoods on the variables that all the engines have. Each ends with the view NONE,
whose bound is the nogood's glue. Mail is collected and delivered with the GIL held, between runs,
so the search takes no lock.
"""

import cython
from cython.cimports.fzn_sugar.engine.clauses import USED
from cython.cimports.fzn_sugar.engine.engine import Engine
from cython.cimports.fzn_sugar.engine.native import Vec
from cython.cimports.fzn_sugar.engine.terms import NONE, Atom, make_atom, opposite
from cython.cimports.fzn_sugar.engine.trail import FACT
from cython.cimports.fzn_sugar.search.branching.brancher import AGAIN, Brancher
from cython.cimports.fzn_sugar.search.branching.tree import Tree
from cython.cimports.libc.stdint import int32_t, int64_t

SHORT = cython.declare(int32_t, 20)  # A nogood is shared if it has at most so many atoms,
TIGHT = cython.declare(int32_t, 5)  # or spans at most so many levels
LONG = cython.declare(int32_t, 80)  # with no more atoms than this.
CAPACITY = cython.declare(int32_t, 200_000)  # Atoms, for a search that seldom sees its root.


@cython.final
@cython.cclass
class Mail:
    atoms: Vec[Atom]

    def __bool__(self) -> bool:
        return not self.atoms.empty()


@cython.final
@cython.cclass
class Sender:
    """Once a tree has one, call `collect` after each of its runs."""

    tree: Tree
    told: Vec[int64_t]  # By view: the root bound that has been sent.
    next_scan: int64_t  # The effort at which to look for new root bounds.

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        for view in range(2 * tree.first_transient):
            self.told.push(tree.e.root_lower[view])
        tree.shared_size = LONG

    def collect(self) -> Mail:
        """What the engine has found since the last call."""
        mail: Mail = Mail()
        start: int32_t = 0
        portable: cython.bint = True
        for atom in self.tree.outbox:
            if atom.view != NONE:
                mail.atoms.push(atom)
                portable &= atom.view < self.told.size()
                continue
            if portable and (mail.atoms.size() - start <= SHORT or atom.bound <= TIGHT):
                mail.atoms.push(atom)
                start = mail.atoms.size()
            mail.atoms.truncate(start)
            portable = True
        self.tree.outbox.clear()
        if self.tree.effort() >= self.next_scan:
            self.next_scan = self.tree.effort() + self.told.size()
            for view in range(self.told.size()):
                if self.tree.e.root_lower[view] > self.told[view]:
                    self.told[view] = self.tree.e.root_lower[view]
                    mail.atoms.push(opposite(make_atom(view, self.told[view])))
                    mail.atoms.push(make_atom(NONE, 1))
        return mail


@cython.final
@cython.cclass
class Receiver(Brancher):
    """It goes before the other branchers, and adds what was delivered when it sees the root."""

    tree: Tree
    inbox: Vec[Atom]
    imported = cython.declare(int64_t, visibility="readonly")

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        tree.leading.insert(0, self)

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
            e.enforce(opposite(self.inbox[start]), FACT, 0)
        else:
            e.draft.clear()
            for i in range(start, kept):
                e.draft.push(e.literal_of(self.inbox[i]) ^ 1)
            place = e.attach(min(kept - start, cython.cast(int32_t, self.inbox[end].bound) + 1))
            e.arena[place + USED] = self.tree.analysis.clock
            self.tree.learnts += 1
