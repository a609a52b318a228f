"""The three kinds of variable, which `Problem` makes."""

from fzn_sugar.modelling.algebra import Constraint, Expression
from fzn_sugar.modelling.checks import shown
from fzn_sugar.modelling.nodes import Variable
from fzn_sugar.modelling.reals import FloatExpression

MAX_LISTED = 10**8  # The most values that `IntVar.values` puts in a list.


class IntVar(Variable, Expression):
    """An integer variable, made by `Problem.int_var`."""

    __slots__ = ()

    @property
    def inf(self) -> int:
        """The least value of the current domain."""
        return self._store.bounds(self._variable)[0]

    @property
    def sup(self) -> int:
        """The greatest value of the current domain."""
        return self._store.bounds(self._variable)[1]

    def values(self) -> list[int]:
        """The current domain, in ascending order."""
        domain = self._store.domain(self._variable)
        if domain.size() > MAX_LISTED:
            raise OverflowError(f"{self} has too many values to list: read inf and sup")
        return list(domain)

    def __repr__(self) -> str:
        return f"{self} in {shown(self._store.domain(self._variable))}"


class BoolVar(IntVar, Constraint):
    """A constraint that the search decides, and an integer in 0..1. Made by `Problem.bool_var`."""

    __slots__ = ()


class FloatVar(Variable, FloatExpression):
    """A float variable, made by `Problem.float_var`."""

    __slots__ = ()

    @property
    def inf(self) -> float:
        """The lower bound, as declared."""
        return self._store.model.float_bounds(self._variable)[0]

    @property
    def sup(self) -> float:
        """The upper bound, as declared."""
        return self._store.model.float_bounds(self._variable)[1]

    def __repr__(self) -> str:
        return f"{self} in {self.inf}..{self.sup}"
