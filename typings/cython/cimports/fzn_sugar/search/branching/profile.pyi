from fzn_sugar.search.branching.profile import Profiles as Profiles

class Step:
    time: int
    height: int
