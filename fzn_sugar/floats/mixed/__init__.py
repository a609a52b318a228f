"""The linear program on floats and integers, and reasoning from it that rounding cannot spoil."""
