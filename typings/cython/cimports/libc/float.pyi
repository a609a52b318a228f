DBL_EPSILON: float
DBL_MAX: float
DBL_MIN: float
