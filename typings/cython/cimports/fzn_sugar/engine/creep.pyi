from fzn_sugar.engine.creep import refute_creep as refute_creep
