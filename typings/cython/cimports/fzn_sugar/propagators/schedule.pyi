from fzn_sugar.propagators.schedule import Schedule as Schedule

class Task:
    start: int
    end: int
    duration: int
    demand: int
    present: int
