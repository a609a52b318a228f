from cython.cimports.fzn_sugar.engine.domains import Mark
from cython.cimports.fzn_sugar.engine.native import Vec

def squeeze_in(marks: Vec[Mark], index: int, mark: Mark) -> None: ...
