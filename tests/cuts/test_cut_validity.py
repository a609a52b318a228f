"""Every cut, selected or not, holds for every solution of small random programs."""

import os
from collections import Counter
from itertools import combinations, permutations, product
from math import gcd, inf, nan
from random import Random

import pytest
from cutting import Loop, activity, holds

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "1"))
LARGEST = 1 << 62


def knapsacks(random):
    size = random.randint(4, 9)
    top = random.choice([9, 30, 1000])
    rows = []
    for _ in range(random.randint(1, 3)):
        weights = {j: random.randint(1, top) * random.choice([1, 1, 1, -1]) for j in range(size)}
        rows.append((weights, None, sum(weights.values()) // 2))
    for _ in range(random.randint(0, 3)):
        rows.append((dict.fromkeys(random.sample(range(size), 3), 1), None, 1))
    return [(0, random.choice([1] * 9 + [2])) for _ in range(size)], rows


def packing(random):
    size = random.randint(5, 9)
    rows = []
    for _ in range(random.randint(size, 2 * size)):
        columns = random.sample(range(size), random.choice([2, 2, 2, 3]))
        rows.append((dict.fromkeys(columns, 1), random.choice([None] * 19 + [1]), 1))
    return [(0, 1)] * size, rows


def general(random):
    size = random.randint(2, 5)
    lows = [random.randint(-4, 2) for _ in range(size)]
    bounds = [(low, low + random.randint(0, 4)) for low in lows]
    solution = [random.randint(*bound) for bound in bounds]
    rows = []
    for _ in range(random.randint(1, 5)):
        columns = random.sample(range(size), random.randint(2, size))
        weights = {j: random.randint(1, 9) * random.choice([1, -1]) for j in columns}
        total = activity(weights, solution)
        lower, upper = total - random.randint(0, 5), total + random.randint(0, 5)
        sides = [(lower, None), (None, upper), (lower, upper), (total, total)]
        rows.append((weights, *random.choice(sides)))
    return bounds, rows


def lots(random):
    """Two periods, each with what is made, its set-up and the stock that is left."""
    most, first, second = random.randint(3, 5), random.randint(1, 3), random.randint(1, 3)
    rows = [
        ({0: 1, 1: -most}, None, 0),
        ({3: 1, 4: -most}, None, 0),
        ({0: 1, 2: -1}, first, first),
        ({2: 1, 3: 1, 5: -1}, second, second),
        ({0: 1, 3: 1}, None, random.randint(first + second, 9)),
    ]
    return [(0, most), (0, 1), (0, 3)] * 2, rows


def enlarged(random, bounds, rows):
    """Rows with huge weights that are nearly in proportion."""
    result = []
    for weights, lower, upper in rows:
        greatest = max(abs(number or 0) + 1 for number in [*weights.values(), lower, upper])
        factor = (LARGEST >> random.choice([0, 0, 2, 5, 20, 35])) // greatest
        noise = 0 if lower == upper else random.choice([0, 3, factor // 9])
        heavy = {j: factor * weight + random.randint(0, noise) for j, weight in weights.items()}
        result.append((heavy, *(side and side * factor for side in (lower, upper))))
    return bounds, result


def moved(random, bounds, rows):
    """The same program, with columns mirrored and shifted."""
    reach = random.choice([3, 1 << 20, 1 << 45, LARGEST - 9])
    for j in random.sample(range(len(bounds)), random.randint(1, len(bounds))):
        sign, step = random.choice([1, -1]), random.choice([reach, -reach, 0])
        changed = []
        for weights, *sides in rows:
            weight = sign * weights.get(j, 0)
            sides = [None if side is None else side + weight * step for side in sides]
            changed.append((weights | {j: weight} if weight else weights, *sides))
        if all(abs(side or 0) <= LARGEST for _, *sides in changed for side in sides):
            bounds, rows = list(bounds), changed
            bounds[j] = tuple(sorted(sign * bound + step for bound in bounds[j]))
    return bounds, rows


def solve_by_force(bounds, rows):
    points = product(*(range(low, high + 1) for low, high in bounds))
    return [point for point in points if all(holds(row, point) for row in rows)]


def widened(random, bounds, rows):
    """The same solutions, with some of the bounds given as rows."""
    bounds, rows = list(bounds), list(rows)
    for j in random.sample(range(len(bounds)), 2):
        rows.append(({j: 1}, *bounds[j]))
        bounds[j] = random.choice([bounds[j][0], -LARGEST]), LARGEST
    return bounds, rows


def corrupted(random, point):
    def corrupt(value):
        wild = random.choice([nan, inf, -inf, 1e300, -1e19, 5e-324])
        return random.choice([value, value, value + random.uniform(-1, 1), value + 0.5, wild])

    return [corrupt(value) if random.random() < 0.4 else value for value in point]


def check_round(loop, point, solutions, fired, cheap=False):
    selected = loop.cut(point, cheap)
    offered = loop.separation.offered()
    for kind, cut in offered:
        weights, _, upper = cut
        fired[kind] += 1
        assert all(holds(cut, solution) for solution in solutions), (kind, cut)
        assert activity(weights, point) > upper
        assert all(0 < abs(weight) <= 1 << 20 for weight in weights.values())
        assert gcd(*weights.values()) == 1 and abs(upper) <= LARGEST
    assert all(cut in [cut for _, cut in offered] for cut in selected)
    return selected


def check_program(random, bounds, rows, solutions, fired):
    def distort(weights):
        return {
            j: weight * random.choice([1, 1.01, -1, 1e9, 1e-9]) for j, weight in weights.items()
        }

    costs = [random.randint(-20, 5) for _ in bounds]
    loop = Loop(bounds, rows, costs, distort if random.random() < 0.1 else dict)
    for _ in range(5):
        loop.solve()
        point = loop.simplex.values()
        check_round(
            loop, corrupted(random, point) if random.random() < 0.2 else point, solutions, fired
        )
        if solutions and random.random() < 0.15:
            j, kept = random.randrange(len(bounds)), random.choice(solutions)
            bounds = [*bounds[:j], (kept[j], bounds[j][1]), *bounds[j + 1 :]]
            solutions = [solution for solution in solutions if solution[j] >= kept[j]]
            loop.separation.set_bounds(*map(list, zip(*bounds, strict=True)))
            loop.simplex.set_bounds(j, *bounds[j])


@pytest.mark.parametrize("change", ["plain", "moved", "enlarged", "widened"])
@pytest.mark.parametrize(
    ("family", "kinds"),
    [
        (knapsacks, {"cover", "rounding", "gomory"}),
        (packing, {"clique", "zero-half"}),
        (general, {"rounding", "gomory", "zero-half"}),
        (lots, {"rounding"}),
    ],
)
def test_cuts_of_rows(family, kinds, change):
    fired = Counter()
    for seed in range(80 * ROUNDS):
        random = Random(seed)
        bounds, rows = family(random)
        if change == "enlarged":
            bounds, rows = enlarged(random, bounds, rows)
        if change == "moved" or (change != "plain" and seed % 2):
            bounds, rows = moved(random, bounds, rows)
        solutions = solve_by_force(bounds, rows)
        if change == "widened":
            bounds, rows = widened(random, bounds, rows)
        check_program(random, bounds, rows, solutions, fired)
    assert kinds <= set(fired) if change == "plain" else fired


def tours(nodes, arcs):
    """The sets of arcs that make one cycle, or none, and loops on the other nodes."""
    for size in [0, *range(2, nodes + 1)]:
        for first, *others in combinations(range(nodes), size) if size else [[None]]:
            for rest in permutations(others):
                cycle = [first, *rest] if size else []
                taken = set(zip(cycle, cycle[1:] + cycle[:1], strict=True))
                taken |= {(node, node) for node in range(nodes) if node not in cycle}
                if taken <= arcs:
                    yield taken


def encode_arcs(random, nodes, arcs):
    """Bounds, and by arc its (column, sign, offset). A node with two arcs has one column."""
    bounds, terms = [], {}
    for tail in range(nodes):
        leaving = sorted(arc for arc in arcs if arc[0] == tail)
        if len(leaving) == 1:
            terms[leaving[0]] = -1, 0, 1
            continue
        for arc in leaving[:1] if len(leaving) == 2 else leaving:
            low, sign = random.randint(-3, 3), random.choice([1, -1])
            terms[arc] = len(bounds), sign, -low if sign > 0 else low + 1
            bounds.append((low, low + 1))
        if len(leaving) == 2:
            column, sign, offset = terms[leaving[0]]
            terms[leaving[1]] = column, -sign, 1 - offset
    return bounds, terms


def blend(random, points):
    shares = [random.random() for _ in points]
    return [
        sum(share * value for share, value in zip(shares, values, strict=True)) / sum(shares)
        for values in zip(*points, strict=True)
    ]


@pytest.mark.parametrize("loops", [0, 0.5, 1])
def test_subtour_cuts(loops):
    fired = Counter()
    for seed in range(100 * ROUNDS):
        random = Random(seed)
        nodes = random.randint(3, 6)
        successors = [random.sample(range(nodes), nodes) for _ in range(random.randint(2, 12))]
        optional = {node for node in range(nodes) if random.random() < loops}
        covers = [set(enumerate(heads)) for heads in successors]
        covers = [it for it in covers if all(tail != head or tail in optional for tail, head in it)]
        if not covers:
            continue
        arcs = set().union(*covers)
        bounds, terms = encode_arcs(random, nodes, arcs)

        def as_point(taken, terms=terms):
            values = {
                j: sign * ((arc in taken) - offset) for arc, (j, sign, offset) in terms.items()
            }
            return [values[j] for j in sorted(values) if j >= 0]

        solutions = [as_point(taken) for taken in tours(nodes, arcs)]
        loop = Loop(bounds, [], [0] * len(bounds))
        loop.separation.add_circuit(nodes, [(*arc, *term) for arc, term in terms.items()])
        for _ in range(6):
            point = blend(random, [as_point(it) for it in random.choices(covers, k=2)])
            point = corrupted(random, point) if random.random() < 0.2 else point
            check_round(loop, point, solutions, fired, cheap=True)
    assert fired["subtour"] > 20


def fits(tasks, capacity, point):
    spans = [
        (offset + (sign * point[j] if j >= 0 else 0), duration, demand)
        for j, sign, offset, duration, demand in tasks
    ]
    return all(
        sum(demand for start, duration, demand in spans if start <= time < start + duration)
        <= capacity
        for time, _, _ in spans
    )


@pytest.mark.parametrize(
    ("unit", "origin"), [(1, 0), (1 << 56, 0), (7, 1 << 40), (1, 20 - LARGEST)]
)
def test_energy_cuts(unit, origin):
    fired = Counter()
    for seed in range(40 * ROUNDS):
        random = Random(seed)
        size, capacity = random.randint(2, 4), random.randint(1, 3)
        lows = [random.randint(-2, 1) for _ in range(size)]
        bounds = [(low, low + random.randint(2, 5)) for low in lows]
        tasks = [
            (
                j,
                random.choice([1, 1, -1]),
                origin + random.randint(-1, 1),
                random.randint(0, 3),
                unit * random.randint(1, capacity),
            )
            for j in [*range(size), random.randint(-1, 0)][: size + seed % 2]
        ]
        solutions = [it for it in solve_by_force(bounds, []) if fits(tasks, unit * capacity, it)]
        loop = Loop(bounds, [], [0] * size)
        loop.separation.add_resource(tasks, unit * capacity)
        for _ in range(8):
            point = [random.choice([low, high, random.uniform(low, high)]) for low, high in bounds]
            point = corrupted(random, point) if random.random() < 0.2 else point
            check_round(loop, point, solutions, fired, cheap=True)
    assert fired["energy"] > 10
