"""The command `fzn-sugar`: its flags, one run, and registration with MiniZinc."""
