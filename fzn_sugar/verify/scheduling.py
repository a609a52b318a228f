"""Tasks in time and rectangles in the plane, which must not overlap or overload a resource."""

from itertools import combinations

from fzn_sugar.verify.registry import defines


def _apart(start: list[int], size: list[int], i: int, j: int) -> bool:
    return start[i] + size[i] <= start[j] or start[j] + size[j] <= start[i]


@defines("fzn_cumulative")
def cumulative(starts: list[int], durations: list[int], demands: list[int], capacity: int) -> bool:
    """The load rises only when a task starts. With no tasks, any capacity will do."""
    tasks = list(zip(starts, durations, demands, strict=True))
    return all(x >= 0 for x in durations + demands) and all(
        sum(r for s, d, r in tasks if s <= time < s + d) <= capacity for time in starts
    )


@defines("sugar_disjunctive_optional")
def disjunctive_optional(starts: list[int], durations: list[int], present: list[bool]) -> bool:
    tasks = [i for i in range(len(starts)) if present[i]]
    return all(duration >= 0 for duration in durations) and all(
        _apart(starts, durations, i, j) for i, j in combinations(tasks, 2)
    )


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
