from fzn_sugar.constraints.aliases import Aliases as Aliases

class Alias:
    root: int
    sign: int
    offset: int
