from fzn_sugar.search.strategies.neighbourhoods.group import Group as Group

class Tie:
    x: int
    one: int
    other: int
