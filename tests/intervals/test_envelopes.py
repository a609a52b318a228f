"""No plane of an envelope cuts off a true solution, in mpmath's arithmetic."""

import math
import random

import mpmath
import pytest
from test_intervals import EVERYTHING, OPERATIONS, ROUNDS, around, number, truth

from fzn_sugar.intervals import envelopes, operations


def modest(rng):
    return rng.choice([number(rng), rng.uniform(-3, 3), rng.random(), rng.randint(-3, 4)])


@pytest.mark.parametrize("name", OPERATIONS)
def test_planes_keep_every_solution(name):
    rng, operation, checked = random.Random(name), OPERATIONS[name], 0
    with mpmath.workprec(300):
        for _ in range(ROUNDS * (400 if name == "pow" else 80)):
            x, y = modest(rng), modest(rng)
            if (z := truth(name, x, y)) is None:
                continue
            box = [around(rng, x, x), around(rng, y, y)]
            box.append(operations.narrow_result(operation, *box, EVERYTHING))
            planes = envelopes.planes(operation, *box)
            planes.append(envelopes.tangent(operation, *box[:2], modest(rng)))
            for plane in (it for it in planes if it["limit"] != math.inf):
                terms = [
                    mpmath.mpf(plane[it]) * at for it, at in zip("xyz", (x, y, z), strict=True)
                ]
                assert mpmath.fsum(terms) <= plane["limit"] + abs(z) * 1e-80, (x, y, box, plane)
                checked += 1
    assert checked > 20


def test_a_product_has_mccormicks_planes():
    box = {"low": 1, "high": 2}, {"low": 3, "high": 5}, EVERYTHING
    found = {tuple(it.values()) for it in envelopes.planes(OPERATIONS["times"], *box)}
    assert found == {(3, 1, -1, 3), (5, 2, -1, 10), (-5, -1, 1, -5), (-3, -2, 1, -6)}
