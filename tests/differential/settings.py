"""The options that the differential tests go through, and how much of them to run."""

import itertools
import os

COMBINATIONS = [
    {"learning": learning, "free_search": free, "shaving": shaving, "workers": workers}
    for shaving, workers, free, learning in itertools.product(
        ("off", "bounds", "left", "right", "domain", "auto"),
        (1, 2),
        (False, True),
        ("on", "off", "auto"),
    )
]

# With these, a small model is presolved before any search.
NO_HEAD_START = {
    "fzn_sugar.search.solver.HEAD_START": 0,
    "fzn_sugar.search.solver.HEAD_START_BY_SIZE": 0,
    "fzn_sugar.search.presolving.LEAST_GAIN": 0,
}


def seeds(variable, count):
    """The environment variable may hold another COUNT, or FIRST:COUNT."""
    first, _, wanted = os.environ.get(variable, "").rpartition(":")
    return range(int(first or 0), int(first or 0) + int(wanted or count))


def settings_for(seed, random):
    """Consecutive seeds go through every combination. The finer options are drawn."""
    return COMBINATIONS[seed % len(COMBINATIONS)] | {
        "seed": seed,
        "relaxation": random.choice(["on", "on", "auto", "off"]),
        "verify": random.random() < 0.2,
        "shaving_depth": random.choice([0, 2, -1]),
        "shaving_vars": random.choice(["search", "objective", "all"]),
        "shaving_observe": random.random() < 0.7,
        "shaving_max_pops": random.choice([None, None, 0, 3]),
        "shaving_max_queue": random.choice([None, None, 0, 1]),
        "presolve": random.random() < 0.7,
    }
