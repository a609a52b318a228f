"""Giving an engine its linear relaxation. Importing this loads the simplex and the cuts."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.relaxation.formulation import Formulation
from fzn_sugar.relaxation.linearisation import Linearisation
from fzn_sugar.relaxation.propagator import Relaxation
from fzn_sugar.search.branching.brancher import Brancher
from fzn_sugar.search.branching.pacing import Budget, EveryNode
from fzn_sugar.search.branching.tree import Tree


def relax(builder: Builder, tree: Tree, gain: int, everywhere: bool) -> tuple[Relaxation, Brancher]:
    """The relaxation, and the brancher that has it solved: at every node, or within a budget."""
    linearisation = Linearisation(builder.e, builder.record, tree.first_transient)
    builder.record.release()
    relaxation = Relaxation(builder.e, Formulation(linearisation, gain), gain)
    return relaxation, EveryNode(relaxation) if everywhere else Budget(tree, relaxation)
