"""Tasks in time and rectangles in the plane, which must not overlap or overload a resource."""

from itertools import accumulate, combinations, pairwise

from fzn_sugar.verify.registry import defines


def _apart(start: list[int], size: list[int], i: int, j: int) -> bool:
    return start[i] + size[i] <= start[j] or start[j] + size[j] <= start[i]


@defines("fzn_cumulative")
def cumulative(starts: list[int], durations: list[int], demands: list[int], capacity: int) -> bool:
    """At each time, tasks end before others start. With no tasks, any capacity will do."""
    tasks = list(zip(starts, durations, demands, strict=True))
    changes = sorted([(s, r) for s, _, r in tasks] + [(s + d, -r) for s, d, r in tasks])
    loads = accumulate(change for _, change in changes)
    return all(x >= 0 for x in durations + demands) and all(load <= capacity for load in loads)


@defines("sugar_disjunctive_optional")
def disjunctive_optional(starts: list[int], durations: list[int], present: list[bool]) -> bool:
    tasks = sorted((s, s + d) for s, d, p in zip(starts, durations, present, strict=True) if p)
    return all(duration >= 0 for duration in durations) and all(
        end <= start for (_, end), (start, _) in pairwise(tasks)
    )


@defines("sugar_alternative")
def alternative(
    start: int,
    duration: int,
    present: bool,
    starts: list[int],
    durations: list[int],
    chosen: list[bool],
) -> bool:
    ways = [(s, d) for s, d, p in zip(starts, durations, chosen, strict=True) if p]
    return ways == [(start, duration)] if present else not ways and duration == 0


@defines("fzn_disjunctive")
def disjunctive(starts: list[int], durations: list[int]) -> bool:
    return disjunctive_optional(starts, durations, [duration != 0 for duration in durations])


@defines("fzn_disjunctive_strict")
def disjunctive_strict(starts: list[int], durations: list[int]) -> bool:
    return disjunctive_optional(starts, durations, [True] * len(starts))


@defines("fzn_diffn")
def diffn(x: list[int], y: list[int], dx: list[int], dy: list[int]) -> bool:
    pairs = combinations(range(len(x)), 2)
    return all(_apart(x, dx, i, j) or _apart(y, dy, i, j) for i, j in pairs)


@defines("fzn_diffn_nonstrict")
def diffn_nonstrict(x: list[int], y: list[int], dx: list[int], dy: list[int]) -> bool:
    solid = [i for i in range(len(x)) if dx[i] != 0 and dy[i] != 0]
    return diffn(*([array[i] for i in solid] for array in (x, y, dx, dy)))
