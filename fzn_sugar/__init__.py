"""A learning constraint solver for MiniZinc and Python.

The Python API is imported when one of its names is first used, so the command never loads it.
"""

__version__ = "0.2.0"

__all__ = [
    "FALSE_C",
    "TRUE_C",
    "Array",
    "BoolVar",
    "Conflict",
    "Constraint",
    "Contradiction",
    "Expression",
    "FloatExpression",
    "FloatVar",
    "IntVar",
    "IntVars",
    "Order",
    "Problem",
    "Solution",
    "Task",
    "all_different",
    "all_of",
    "alternative",
    "any_of",
    "arg_max",
    "arg_min",
    "bin_packing",
    "bin_packing_load",
    "circuit",
    "connected",
    "cumulative",
    "dag",
    "diffn",
    "disjunctive",
    "element",
    "global_cardinality",
    "if_then_else",
    "inverse",
    "lex_less",
    "lex_lesseq",
    "maximum",
    "mdd",
    "minimum",
    "nvalue",
    "occur",
    "path",
    "reachable",
    "regular",
    "simplify",
    "span",
    "stage_element",
    "subcircuit",
    "table",
    "to_float",
    "tree",
    "value_precede_chain",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.modelling.algebra import Constraint, Expression
    from fzn_sugar.modelling.arrays import Array, to_float
    from fzn_sugar.modelling.conditions import FALSE_C, TRUE_C, all_of, any_of
    from fzn_sugar.modelling.explaining import Conflict
    from fzn_sugar.modelling.expressions import (
        arg_max,
        arg_min,
        element,
        if_then_else,
        maximum,
        minimum,
        nvalue,
        occur,
        stage_element,
    )
    from fzn_sugar.modelling.global_constraints import (
        all_different,
        bin_packing,
        bin_packing_load,
        circuit,
        global_cardinality,
        inverse,
        lex_less,
        lex_lesseq,
        mdd,
        regular,
        subcircuit,
        table,
        value_precede_chain,
    )
    from fzn_sugar.modelling.graphs import connected, dag, path, reachable, tree
    from fzn_sugar.modelling.guidance import Order
    from fzn_sugar.modelling.problem import Problem
    from fzn_sugar.modelling.reals import FloatExpression
    from fzn_sugar.modelling.scheduling import (
        Task,
        alternative,
        cumulative,
        diffn,
        disjunctive,
        span,
    )
    from fzn_sugar.modelling.sequences import IntVars
    from fzn_sugar.modelling.simplification import simplify
    from fzn_sugar.modelling.solutions import Solution
    from fzn_sugar.modelling.store import Contradiction
    from fzn_sugar.modelling.variables import BoolVar, FloatVar, IntVar
else:
    _HOMES = (
        "problem declaring algebra arrays conditions expressions global_constraints scheduling "
        "graphs simplification store"
    )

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
