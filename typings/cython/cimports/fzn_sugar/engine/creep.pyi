from fzn_sugar.engine.creep import leap_ahead as leap_ahead
from fzn_sugar.engine.creep import refute_creep as refute_creep
