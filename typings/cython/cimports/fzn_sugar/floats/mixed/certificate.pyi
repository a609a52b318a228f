from fzn_sugar.floats.mixed.certificate import SafeSum as SafeSum

class Share:
    least: float
    most: float
    bound: float
    rise: float
    view: int
    column: int
