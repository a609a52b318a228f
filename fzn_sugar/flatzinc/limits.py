"""How large an input the reader accepts. The limit on integers is values.LIMIT."""

FILE_SIZE = 2**30
"""Bytes of text, after decompression. Offsets into the text are 32-bit."""

FAR_BOUND = 2**63
"""A variable's bound may lie beyond the limit on integers, up to here. It then counts as absent."""

NESTING = 100
"""Brackets open at once."""

ARRAY_LENGTH = 100_000_000

VARIABLES = 50_000_000
"""In the whole model. A set variable also counts once for each value in its universe."""

SET_UNIVERSE = 1_000_000
"""Values that one set variable may choose from. Each of them costs a Boolean."""
