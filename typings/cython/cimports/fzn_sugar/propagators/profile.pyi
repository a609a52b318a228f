from fzn_sugar.propagators.profile import Profiles as Profiles

class Step:
    time: int
    height: int

class Part:
    begin: int
    end: int
    demand: int
    task: int
