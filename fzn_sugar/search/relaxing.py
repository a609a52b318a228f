"""Giving an engine its linear relaxation. Importing this loads the simplex and the cuts."""

from fzn_sugar.relaxation.formulation import Blueprint, Formulation
from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.relaxation.objective import expand
from fzn_sugar.relaxation.products import multiply_rows
from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.relaxation.record import Record
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.branching.pacing import Budget, EveryNode, WhileUsed
from fzn_sugar.search.branching.tree import Tree


def relax(tree: Tree, source: Record | Blueprint, gain: int, lean: bool = False) -> Relaxation:
    """From what the constraints recorded, or from the rows of another relaxation."""
    r = Linearisation(tree.e, tree.first_transient)
    if isinstance(source, Blueprint):
        objective = source.lay_out(r)
    else:
        r.read(source, lean)
        source.release()
        multiply_rows(r)
        objective = expand(r, gain)
    return Relaxation(tree.e, Formulation(r, objective), gain)


def pacing(tree: Tree, relaxation: Relaxation, everywhere: bool) -> Brancher:
    """The brancher that has it solved: at every node, or within a budget."""
    return EveryNode(relaxation) if everywhere else Budget(tree, relaxation)


def relax_leanly(tree: Tree, record: Record, gain: int) -> tuple[Relaxation, Brancher]:
    """The tight rows alone and no rounds of cuts, so that a node takes a pivot or two."""
    relaxation = relax(tree, record, gain, lean=True)
    relaxation.cutting.rounds_left = 0
    return relaxation, WhileUsed(tree, relaxation)
