"""Holds mzn_lib and the solver to the meaning that the standard library gives a model."""

from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.verify.registry import definition_of

COMPLETE = ("==========\n", "=====UNSATISFIABLE=====\n")


def _solve(run_minizinc, model, *flags):
    done = run_minizinc("-a", "--verify", "--non-unique", *flags, "--input-from-stdin", input=model)
    assert done.stdout.endswith(COMPLETE), f"{model}\n{done.stdout[-300:]}\n{done.stderr}"
    return sorted(done.stdout.split("----------\n")[:-1])


def predicates_of(run_minizinc, model):
    """The names of the constraints in the FlatZinc of a MiniZinc text."""
    flags = ("--compile", "--no-output-ozn", "--output-fzn-to-stdout", "--input-from-stdin")
    done = run_minizinc(*flags, input=model)
    assert done.returncode == 0, done.stderr
    return parse_model(done.stdout).predicates


def assert_as_decomposed(run_minizinc, model, native=None):
    """A MiniZinc text has the same solutions with mzn_lib as with `-G std`. Returns them.

    `native` names a constraint that must be in the FlatZinc.
    """
    if native is not None:
        predicates = predicates_of(run_minizinc, model)
        assert native in predicates, model
        assert all(map(definition_of, predicates))
    solutions = _solve(run_minizinc, model)
    assert solutions == _solve(run_minizinc, model, "-G", "std"), model
    return solutions
