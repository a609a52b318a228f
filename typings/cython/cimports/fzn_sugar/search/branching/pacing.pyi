class Stamp:
    work: int
    events: int
    visited: bool
    refuted: bool
