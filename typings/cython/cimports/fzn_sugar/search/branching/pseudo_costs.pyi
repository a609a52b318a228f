class Mean:
    total: float
    count: int
