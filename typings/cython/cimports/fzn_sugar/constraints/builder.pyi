from fzn_sugar.constraints.builder import Builder as Builder

MAX_OFFSET: int
