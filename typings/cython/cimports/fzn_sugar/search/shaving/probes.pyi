from fzn_sugar.search.shaving.probes import Prober as Prober

LEFT: int
RIGHT: int
HALVES: int
SWEEP: int
SWEEP_BACK: int
REAL: int
