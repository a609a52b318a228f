"""What a run is asked for, by the command line or by the Python API."""


class Options:
    """The class attributes are the defaults."""

    path: str | None = None
    all_solutions: bool = False
    intermediate: bool = False
    solution_limit: int | None = None
    all_optimal: bool = False
    optimal_limit: int | None = None
    free_search: bool = False
    seed: int = 0
    statistics: bool = False
    time_limit: int | None = None  # In milliseconds.
    verbose: bool = False
    workers: int = 1
    learning: str = "auto"
    relaxation: str = "auto"
    presolve: bool = True
    absolute_gap: float = 0.0
    relative_gap: float = 0.0
    float_tolerance: float = 1e-6
    float_gap: float = 1e-6
    float_precision: float = 1e-3
    explain: bool = False
    verify: bool = False
    shaving: str = "off"
    shaving_depth: int = 0
    shaving_vars: str = "search"
    shaving_observe: bool = True
    shaving_max_pops: int | None = None
    shaving_max_queue: int | None = None
    cluster: str | None = None
    help: bool = False
    version: bool = False
    register: bool = False
    unregister: bool = False
    folder: str | None = None

    def __repr__(self) -> str:
        changed = ", ".join(f"{name}={value!r}" for name, value in vars(self).items())
        return f"Options({changed})"
