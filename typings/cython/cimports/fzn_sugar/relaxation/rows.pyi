from fzn_sugar.relaxation.rows import Rows as Rows

NO_SIDE: int
LARGEST: int
ENDLESS: int

class Entry:
    weight: int
    column: int

class Row:
    lower: int
    upper: int
    first: int
    end: int
