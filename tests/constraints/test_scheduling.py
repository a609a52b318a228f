"""The scheduling propagators on their own, as they run when tasks are too many for literals."""

import os
from random import Random

import pytest

from fzn_sugar.constraints.globals import tasks
from tests.constraints.generating import all_entries
from tests.constraints.harness import check

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))
ENTRIES = [it for it in all_entries() if it.arguments.__module__.endswith(".scheduling")]


@pytest.mark.parametrize("entry", ENTRIES, ids=str)
def test_without_order_literals(entry, monkeypatch):
    monkeypatch.setattr(tasks, "MAX_PAIRS", 0)
    counts = [check(entry, Random(f"{entry} alone {seed}")) for seed in range(ROUNDS)]
    assert any(counts), "no call had a solution"
