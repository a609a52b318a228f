"""A learning constraint solver for MiniZinc and Python.

The Python API is imported when one of its names is first used, so the command never loads it.
"""

__version__ = "0.1.0"

__all__ = [
    "FALSE_C",
    "TRUE_C",
    "Constraint",
    "Contradiction",
    "Expression",
    "IntVar",
    "IntVars",
    "Problem",
    "Solution",
    "all_different",
    "circuit",
    "cumulative",
    "disjunctive",
    "element",
    "global_cardinality",
    "maximum",
    "minimum",
    "occur",
    "simplify",
    "stage_element",
    "table",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C, Constraint
    from fzn_sugar.modelling.expressions import Expression, IntVar
    from fzn_sugar.modelling.functions import (
        IntVars,
        element,
        maximum,
        minimum,
        occur,
        stage_element,
    )
    from fzn_sugar.modelling.global_constraints import (
        all_different,
        circuit,
        cumulative,
        disjunctive,
        global_cardinality,
        table,
    )
    from fzn_sugar.modelling.problem import Problem
    from fzn_sugar.modelling.searching import Solution
    from fzn_sugar.modelling.simplification import simplify
    from fzn_sugar.modelling.store import Contradiction
else:
    _HOMES = "problem functions global_constraints simplification store"

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        for home in _HOMES.split():
            module = import_module(f"fzn_sugar.modelling.{home}")
            if hasattr(module, name):
                globals()[name] = getattr(module, name)
                break
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
