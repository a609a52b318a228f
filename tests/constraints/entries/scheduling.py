"""cumulative, disjunctive and diffn."""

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


def cumulative(g):
    count = g.random.choice([0, 1, 2, 3, 3, 4, 4, 4, 5, 5, 6])
    capacity = g.var(-1, 5) if g.int(0, 2) == 0 else g.int(2, 5)
    demands, durations = sizes(g, count), sizes(g, count, -g.int(0, 1))
    if count and g.int(0, 5) == 0:  # Long enough for a short task to jump over it.
        return [[g.var(-1, 14), 0, *windows(g, count, 4)], [1, 12, *durations], [2, 3, *demands], 4]
    return [windows(g, count, 4), durations, demands, capacity]


def disjunctive(g, count=None):
    count = g.random.choice([0, 1, 2, 3, 3, 4, 4, 4, 5]) if count is None else count
    durations = sizes(g, count, -g.int(0, 1))
    return [windows(g, count, 2 * count), durations]


def optional(g):
    present = [g.lit() if g.int(0, 1) else True for _ in range(g.int(2, 5))]
    return [*disjunctive(g, len(present)), present]


def rectangles(g):
    count = g.random.choice([0, 1, 2, 3, 3, 3, 4, 4])
    dx, dy = sizes(g, count, -g.int(0, 1), 2), sizes(g, count, 0, 2)
    return [[g.var(0, 2) for _ in dx], [g.var(-1, 1) for _ in dx], dx, dy]


entry("fzn_cumulative", cumulative)
entry("fzn_disjunctive fzn_disjunctive_strict", disjunctive)
entry("sugar_disjunctive_optional", optional)
entry("fzn_diffn fzn_diffn_nonstrict", rectangles)
