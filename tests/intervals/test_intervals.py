"""No interval operation loses a true value. mpmath, at 200 bits, is the truth."""

import math
import os
import random
import sys
from fractions import Fraction

import mpmath
import pytest

from fzn_sugar.intervals import operations
from fzn_sugar.intervals.operations import BINARY, UNARY

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "1"))
OPERATIONS = UNARY | BINARY
HUGE, INF = sys.float_info.max, math.inf

EDGES = [0.0, 5e-324, 1e-310, sys.float_info.min, 1e-290, 1e-162, 1e-17, 0.1, 0.5, 1.0, 2.0, 3.0]
EDGES += [8.0, 19.1, 1000.0, 709.782712893384, 710.475860073944, 745.2, 1e15, 2.0**53, 1e22]
EDGES += [1.3407807929942597e154, HUGE, *(k * math.pi / 2 for k in (1, 2, 3, 4, 5, 1001, 10**9))]
EDGES += [math.nextafter(it, side) for it in EDGES for side in (0, HUGE)]
EDGES += [-it for it in EDGES]

PLAIN = {
    "square": lambda x: x * x,
    "log2": lambda x: mpmath.log(x, 2),
    "times": lambda x, y: x * y,
    "div": lambda x, y: x / y,
    "pow": mpmath.power,
}


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workprec(200):
        yield


def truth(name, x, y):
    """The real value, or None where there is none."""
    if name in ("exp", "sinh", "cosh", "tanh"):
        x = max(-1e6, min(x, 1e6))  # Beyond every double already, and mpmath would take long.
    if name == "pow" and abs(y) > 1e30 and x != 0:
        y = math.copysign(1e30, y)
    function = PLAIN.get(name) or getattr(mpmath, name)
    try:
        value = function(*map(mpmath.mpf, (x, y) if name in BINARY else (x,)))
    except ZeroDivisionError:
        return None
    return value if isinstance(value, mpmath.mpf) and mpmath.isfinite(value) else None


def number(rng):
    kind = rng.randrange(4)
    if kind == 0:
        return rng.choice(EDGES)
    if kind == 1:
        return rng.randint(-8, 8) / rng.choice([1, 1, 2, 8])
    return rng.uniform(-1, 1) * (rng.choice([1, 7]) if kind == 2 else 10 ** rng.uniform(-320, 308))


def around(rng, low, high):
    """An interval that holds these numbers, and often no more."""

    def beyond(end, sign):
        step = rng.choice([0, 0, 0, INF, abs(number(rng)), rng.random(), abs(end) * 1e-9])
        return end + sign * step if math.isfinite(end) else end

    return {"low": beyond(low, -1), "high": beyond(high, 1)}


def doubles_around(value):
    near = max(-HUGE, min(float(value), HUGE))
    low = near if near < value else math.nextafter(near, -INF)
    high = near if near > value else math.nextafter(near, INF)
    # A value such as tanh(1000) is a double only in mpmath's rounding.
    return (near, near) if near == value and abs(near) != 1 and abs(near) > 1e-20 else (low, high)


def points(name, rng):
    for x in EDGES:
        yield x, number(rng)
        if name in BINARY:
            yield from ((x, rng.choice(EDGES)) for _ in range(3))
    for _ in range(ROUNDS * (300 if name in BINARY else 50)):
        yield number(rng), number(rng)


def holds(interval, value):
    return interval["low"] <= value <= interval["high"]


def exactly(value):
    return {"low": value, "high": value}


EVERYTHING = {"low": -INF, "high": INF}


@pytest.mark.parametrize("name", OPERATIONS)
def test_no_true_value_is_lost(name):
    rng, defined = random.Random(name), 0
    for x, y in points(name, rng):
        z = truth(name, x, y)
        if z is None:
            continue
        defined += 1
        for _ in range(2):
            box = around(rng, x, x), around(rng, y, y), around(rng, *doubles_around(z))
            assert holds(operations.narrow_result(OPERATIONS[name], *box), z), (x, y, box)
            assert holds(operations.narrow_first(OPERATIONS[name], *box), x), (x, y, box)
            assert holds(operations.narrow_second(OPERATIONS[name], *box), y), (x, y, box)
    assert defined > 50


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_point_has_a_narrow_image_or_none(name):
    for x, y in points(name, random.Random(name)):
        z = truth(name, x, y)
        found = operations.narrow_result(OPERATIONS[name], exactly(x), exactly(y), EVERYTHING)
        low, high = found["low"], found["high"]
        if z is None:
            assert low > high or low == INF or high == -INF, (x, y)
        elif abs(z) < 1e308:
            assert high - low <= 1e-14 * abs(z) + 1e-300, (x, y)


@pytest.mark.parametrize("name", OPERATIONS)
def test_chords_keep_to_the_slope_and_the_curvature(name):
    rng, chords = random.Random(name), 0
    for _ in range(150 * ROUNDS):
        size = rng.choice([1, 1, 4, 30])
        a, b = sorted(rng.choice([0, 1, rng.uniform(-size, size), rng.random()]) for _ in "ab")
        other = rng.choice([rng.randint(-3, 4), rng.uniform(-3, 3)])
        second = name in BINARY and rng.random() < 0.5
        places = [a, (mpmath.mpf(a) + b) / 2, b]
        values = [truth(name, *((other, t) if second else (t, other))) for t in places]
        if a == b or None in values:
            continue
        chords += 1
        box = [{"low": a, "high": b}, exactly(other)][:: -1 if second else 1]
        slope = operations.slope(OPERATIONS[name], *box, second)
        chord = (values[2] - values[0]) / (mpmath.mpf(b) - a)
        assert slope["low"] - 1e-40 <= chord + 1e-40 and chord - 1e-40 <= slope["high"], box
        sag = (values[0] + values[2]) / 2 - values[1]
        assert second or operations.curvature(OPERATIONS[name], *box) * sag >= -1e-40, box
    assert chords > 5


@pytest.mark.parametrize("name", ["times", "div"])
def test_products_and_quotients_take_the_neighbouring_doubles(name):
    rng = random.Random(name)
    for _ in range(300 * ROUNDS):
        x, y = rng.randint(1, 99) / rng.choice([1, 4, 7]), rng.choice([-3, -2, 0.1, 5])
        z = PLAIN[name](Fraction(x), Fraction(y))
        found = operations.narrow_result(BINARY[name], exactly(x), exactly(y), EVERYTHING)
        assert holds(found, z)
        exact = float(z) == z
        assert found["high"] == (found["low"] if exact else math.nextafter(found["low"], INF))


@pytest.mark.parametrize(
    ("name", "x", "y", "z"),
    [
        ("sqrt", 49, 0, 7),
        ("log2", 8, 0, 3),
        ("log10", 1000, 0, 3),
        ("ln", 1, 0, 0),
        ("exp", 0, 0, 1),
        ("cos", 0, 0, 1),
        ("pow", -3, 5, -243),
        ("pow", 0, 0, 1),
    ],
)
def test_exact_results_stay_exact(name, x, y, z):
    found = operations.narrow_result(OPERATIONS[name], exactly(x), exactly(y), EVERYTHING)
    assert found == exactly(z)


@pytest.mark.parametrize(
    ("name", "x", "y", "z", "narrowed"),
    [
        ("square", (-1, 9), (0, 0), (4, 9), (2, 3)),
        ("sqrt", (-INF, INF), (0, 0), (-INF, INF), (0, INF)),
        ("asin", (-INF, INF), (0, 0), (-INF, INF), (-1, 1)),
        ("times", (-0.5, 9), (-1, 1), (2, 3), (2, 9)),
        ("pow", (-9, 9), (3, 3), (-8, 27), (-2, 3)),
        ("pow", (-9, 9), (0.5, 0.5), (-1, 2), (0, 4)),
        ("sin", (1, 12), (0, 0), (0.5, 0.5), (5 * math.pi / 6, 17 * math.pi / 6)),
        ("cos", (-7, 1), (0, 0), (-1, 0), (-1.5 * math.pi, -0.5 * math.pi)),
        ("tan", (1, 8), (0, 0), (1, 1), (1.25 * math.pi, 2.25 * math.pi)),
        ("atan", (-INF, INF), (0, 0), (0, 2), (0, INF)),
    ],
)
def test_arguments_narrow_to_their_hull(name, x, y, z, narrowed):
    box = [{"low": low, "high": high} for low, high in (x, y, z)]
    found = operations.narrow_first(OPERATIONS[name], *box)
    assert (found["low"], found["high"]) == pytest.approx(narrowed)
