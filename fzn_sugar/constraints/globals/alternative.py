"""A task that is carried out in exactly one of several ways, if it is present."""

from fzn_sugar.constraints.builder import Builder
from fzn_sugar.constraints.catalogue import constraint
from fzn_sugar.constraints.elements import select
from fzn_sugar.constraints.globals.all_different import at_most_one_of_each
from fzn_sugar.constraints.globals.tasks import check_lengths, note_stand_in


@constraint("sugar_alternative", "var var lit var[] var[] lit[]")
def alternative(
    b: Builder,
    start: int,
    duration: int,
    present: int,
    starts: list[int],
    durations: list[int],
    chosen: list[int],
) -> None:
    """An absent task has any start, and no duration."""
    check_lengths(starts, durations, chosen)
    selectors = [*chosen, present ^ 1]
    b.clause(selectors)
    at_most_one_of_each(b, [selectors])
    select(b, selectors, [*starts, start], start)
    select(b, selectors, [*durations, b.constant(0)], duration)
    for own, literal in zip(starts, chosen, strict=True):
        note_stand_in(b, own, literal, start)
