from fzn_sugar.intervals.envelopes import envelope as envelope
from fzn_sugar.intervals.envelopes import tangent as tangent

PLANES: int

class Plane:
    x: float
    y: float
    z: float
    limit: float
