class Tie:
    x: int
    one: int
    other: int
