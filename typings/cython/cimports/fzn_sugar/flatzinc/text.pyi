from fzn_sugar.flatzinc.text import Text as Text

class Place:
    line: int
    column: int
