"""SUGAR's `simplify`, on constraints that have not been posted."""

from fzn_sugar.constraints import simplify as linear
from fzn_sugar.modelling.algebra import Comparison, Constraint, as_constraint, as_expression
from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C


def simplify(constraint: Constraint) -> Constraint:
    """An equivalent constraint that is simpler, which may be TRUE_C or FALSE_C; or else itself.

    It acts on integer comparisons of no variable, one, or two with opposite coefficients.
    """
    if type(constraint) is not Comparison:
        return as_constraint(constraint)
    weights, relation, right = constraint.normal_form()
    if len(weights) > 2 or (len(weights) == 2 and sum(weights.values()) != 0):
        return constraint
    reduced = linear.simplify(weights, relation, right)
    if isinstance(reduced, bool):
        return TRUE_C if reduced else FALSE_C
    weights, right = reduced
    first, *others = weights
    if others and relation == linear.LE:  # In the direction in which it was written.
        first, *others = sorted(
            weights, key=weights.__getitem__, reverse="<" in constraint.relation
        )
    if weights[first] < 0:
        relation, right = ">=" if relation == linear.LE else relation, -right
    simpler = Comparison(first, relation, sum(others, as_expression(right)))
    return constraint if repr(simpler) == repr(constraint) else simpler
