cdef enum:
    INPUT_ORDER
    FIRST_FAIL
    ANTI_FIRST_FAIL
    SMALLEST
    LARGEST
    MAX_REGRET
    OCCURRENCE
    MOST_CONSTRAINED
    DOM_W_DEG
    IMPACT
    RANDOM_ORDER

cdef enum:
    MIN
    MAX
    MIDDLE
    MEDIAN
    RANDOM
    SPLIT
    REVERSE_SPLIT
    SPLIT_RANDOM
    INTERVAL
    OUT = 16  # With one of the others: try it last.
