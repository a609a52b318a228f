"""Optima and solution sets against Gecode, on models that bring the whole search into play.

SUGAR_MID_MODELS sets the seeds.
"""

import re
import subprocess
from random import Random

from fzn_sugar.engine.inspection import Inspector
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.search.options import Options
from fzn_sugar.search.solver import Solver
from tests.differential.mid_models import FAMILIES, Writer
from tests.differential.settings import seeds

SETTINGS = [
    {"learning": "auto"},
    {"learning": "on", "free_search": True},
    {"learning": "on", "shaving": "auto", "shaving_depth": -1},
    {"learning": "off", "shaving": "bounds"},
    {"learning": "auto", "free_search": True, "workers": 2},
]
FEW_LEARNTS = 200  # To have clauses deleted far more often than they would be.


def gecode(path):
    line = ["fzn-gecode", "-a", path]
    output = subprocess.run(line, capture_output=True, text=True, check=True, timeout=120).stdout
    assert output.endswith("==========\n")
    return [tuple(map(int, it.split(","))) for it in re.findall(r"\[(.*)\]", output)]


def sugar(path, settings, happened):
    options = Options()
    vars(options).update(settings, all_solutions=True)
    solver = Solver(read_model(str(path)), options)
    found, squeezed = [], set()
    for solution in solver.solutions():
        if solution is not None:
            found.append(tuple(solution.values))
        for worker in solver.workers if options.workers == 1 else ():
            if worker in squeezed and worker.tree.max_learnts > FEW_LEARNTS:
                happened.add("clause deletion")
            worker.tree.max_learnts = FEW_LEARNTS
            squeezed.add(worker)
    assert solver.exhausted
    happened.update(_features(solver, options))
    return found


def _features(solver, options):
    statistics, (main, *others) = solver.statistics(), solver.workers
    if statistics["restarts"]:
        yield "restarts"
    if statistics.get("shavingRemoved"):
        yield "shaving"
    if any(it.tree.nodes for it in others):
        alone = "neighbourhood search" if options.free_search else "learning race"
        yield alone if options.workers == 1 else "threads"
    variables = len(Inspector(main.e).values())
    if main.builder.new_bool() < 2 * variables:
        yield "literal recycling"


def test_against_gecode(tmp_path):
    happened = set()
    for seed in seeds("SUGAR_MID_MODELS", 4):
        writer, family = Writer(Random(seed)), FAMILIES[seed % len(FAMILIES)]
        family(writer)
        whole, decomposed = tmp_path / f"{seed}.fzn", tmp_path / f"{seed}-decomposed.fzn"
        whole.write_text(writer.text(writer.whole))
        decomposed.write_text(writer.text(writer.decomposed))
        expected = gecode(decomposed)
        for settings in SETTINGS:
            found = sugar(whole, settings | {"seed": seed}, happened)
            if "satisfy" in writer.solve:
                assert sorted(found) == sorted(expected), f"{whole} {settings}"
            else:
                assert found[-1] == expected[-1], f"{whole} {settings}"
    assert happened == {
        "restarts",
        "clause deletion",
        "literal recycling",
        "learning race",
        "neighbourhood search",
        "shaving",
        "threads",
    }
