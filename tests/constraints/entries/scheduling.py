"""cumulative, disjunctive, alternative and diffn."""

from operator import mul

from tests.constraints.generating import entry


def sizes(g, count, low=0, high=3):
    """Often constants, which leaves room for more tasks."""
    share = g.random.choice([0, 0, 0.3, 1])
    return [
        g.var(low, high) if g.random.random() < share else g.int(g.int(0, 3) > 0, high)
        for _ in range(count)
    ]


def windows(g, count, horizon):
    firsts = [g.int(-1, horizon - 2) for _ in range(count)]
    return [g.var(first, min(first + g.int(2, 6), horizon)) for first in firsts]


def crowded(g):
    """Work that nearly fills the horizon, in tasks too short to have compulsory parts."""
    durations, demands = ([g.int(1, 2) for _ in range(5)] for _ in range(2))
    capacity = g.int(3, 4)
    horizon = max(3, -(-sum(map(mul, durations, demands)) // capacity))
    late = [g.int(0, 3) == 0 for _ in durations]
    starts = [g.var(0, horizon - d + 2 * it) for d, it in zip(durations, late, strict=True)]
    durations[0], demands[1] = g.var(durations[0], 2), g.var(demands[1], 2)
    return [starts, durations, demands, g.var(capacity - 1, capacity)]


def uneven(g):
    """A task so long that a short one jumps over it."""
    starts, durations = [g.var(0, 22), 0, g.var(0, 20)], [g.natural(1, 2), 20, 1]
    return [starts, durations, [1, g.var(2, 4), 1], 4]


def cumulative(g):
    if g.int(0, 1):
        return g.random.choice([crowded, crowded, uneven])(g)
    count = g.random.choice([0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 6])
    capacity = g.var(-1, 5) if g.int(0, 2) == 0 else g.int(2, 5)
    demands, durations = sizes(g, count), sizes(g, count, -g.int(0, 1))
    return [windows(g, count, 4), durations, demands, capacity]


def disjunctive(g, count=None):
    count = g.random.choice([0, 1, 2, 3, 3, 4, 4, 4, 5]) if count is None else count
    durations = sizes(g, count, -g.int(0, 1))
    return [windows(g, count, 2 * count), durations]


def optional(g):
    present = [g.lit() if g.int(0, 1) else True for _ in range(g.int(2, 5))]
    return [*disjunctive(g, len(present)), present]


def alternative(g):
    chosen = g.some(g.lit, 0, 3)
    task = [g.var(0, 2), g.var(0, 2), g.lit() if g.int(0, 1) else True]
    return [*task, [g.var(0, 2) for _ in chosen], sizes(g, len(chosen), -1, 2), chosen]


def rectangles(g):
    count = g.random.choice([0, 1, 2, 3, 3, 3, 4, 4])
    dx, dy = sizes(g, count, -g.int(0, 1), 2), sizes(g, count, 0, 2)
    return [[g.var(0, 2) for _ in dx], [g.var(-1, 1) for _ in dx], dx, dy]


entry("fzn_cumulative", cumulative)
entry("fzn_disjunctive fzn_disjunctive_strict", disjunctive)
entry("sugar_disjunctive_optional", optional)
entry("sugar_alternative", alternative)
entry("fzn_diffn fzn_diffn_nonstrict", rectangles)
