"""Every constraint against its definition. SUGAR_TEST_ROUNDS sets the calls tried for each."""

import os
from random import Random

import pytest

from fzn_sugar.constraints.catalogue import all_names
from fzn_sugar.verify.registry import definition_of
from tests.constraints.generating import all_entries
from tests.constraints.harness import check

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "30"))


@pytest.mark.parametrize("entry", all_entries(), ids=str)
def test_on_small_domains(entry):
    counts = [check(entry, Random(f"{entry} {seed}")) for seed in range(ROUNDS)]
    assert any(counts), "no call had a solution"


@pytest.mark.parametrize("entry", all_entries(), ids=str)
def test_near_the_limits(entry):
    for seed in range(ROUNDS // 3):
        check(entry, Random(f"{entry} extreme {seed}"), extremes=0.4)


def test_every_constraint_has_an_entry_and_a_definition():
    discrete = {name for name in all_names() if "float" not in name}  # The rest: tests/floats.
    assert discrete == {entry.name + entry.suffix for entry in all_entries()}
    assert all(map(definition_of, all_names()))
