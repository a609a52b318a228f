from fzn_sugar.engine.clauses import Clauses as Clauses

SIZE: int
GLUE: int
USED: int
SCANNED: int
HEADER: int
PERMANENT: int
BINARY: int

class Watch:
    blocker: int
    clause: int
