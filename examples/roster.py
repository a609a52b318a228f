"""A nurses' roster: cover every shift, keep the rules on rest, and grant what wishes can be."""

from random import Random

from fzn_sugar import Problem, global_cardinality, regular

OFF, DAY, LATE, NIGHT = range(4)
NEEDED = {DAY: 3, LATE: 3, NIGHT: 2}

# A state is the last shift and the number of working days in a row. No shift starts earlier than
# the day before's, and at most four working days follow one another.
RULES = [
    ((last, run), shift, (shift, run + 1 if shift != OFF else 0))
    for last in range(4)
    for run in range(5)
    for shift in range(4)
    if shift == OFF or (shift >= last and run < 4)
]


def roster(nurses, days, wishes):
    p = Problem()
    shifts = p.int_vars((nurses, days), OFF, NIGHT, name="shift")
    for day in shifts.T:
        p.post(global_cardinality(day, NEEDED, NEEDED.values()), name="cover")
    for row in shifts:
        p.post(regular(row, RULES, (OFF, 0), [state for _, _, state in RULES]), name="rest")

    fair = sum(NEEDED.values()) * days // nurses
    worked = (shifts != OFF).sum(axis=1)
    p.post([worked >= fair, worked <= fair + 1], name="fair load")
    p.post((shifts == NIGHT).sum(axis=1) <= days // 4, name="few nights")

    granted = sum(shifts[nurse, day] == shift for nurse, day, shift in wishes)
    return p, shifts, granted


def random_wishes(nurses, days):
    random = Random(1)
    cells = [(nurse, day) for nurse in range(nurses) for day in range(days)]
    return [(*cell, random.choice([OFF, OFF, DAY, LATE])) for cell in cells[::2]]


if __name__ == "__main__":
    p, shifts, granted = roster(12, 8, random_wishes(12, 8))
    best = p.maximize(granted, time_limit=60)
    for row in best[shifts]:
        print(" ".join(".DLN"[shift] for shift in row))
    print(f"wishes granted: {best.objective}, optimal: {best.optimal}")
