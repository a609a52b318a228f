from fzn_sugar.relaxation.cuts.energy import Energy as Energy

class Task:
    offset: int
    sign: int
    column: int
    duration: int
    energy: int
    release: int
    middle: float

class Resource:
    capacity: int
    first: int
    end: int
