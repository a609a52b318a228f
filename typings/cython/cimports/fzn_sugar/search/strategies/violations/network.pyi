from fzn_sugar.search.strategies.violations.network import Network as Network

FREE: int
SUM: int
WITHIN: int
TALLY: int
BUCKET: int
EXTREME: int
PRODUCT: int
QUOTIENT: int
REMAINDER: int
ELEMENT: int
SUBTOURS: int
COPY: int

class Node:
    raw: int
    value: int
    low: int
    high: int
    a: int
    b: int
    first: int
    count: int
    first_edge: int
    edge_count: int
    level: int
    place: int
    kind: int
    weight: float
    grain: float
    queued: bool
    logged: bool
    tour: bool

class Table:
    first: int
    count: int
    low: int
    high: int
    varies: bool
