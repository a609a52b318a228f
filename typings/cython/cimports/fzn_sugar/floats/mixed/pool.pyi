from fzn_sugar.floats.mixed.pool import MixedPool as MixedPool

ULP: float

class Line:
    lower: float
    upper: float
    first: int
    end: int
    when: int
    place: int
    idle: int
    strict: int
    lazy: int
