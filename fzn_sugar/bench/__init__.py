"""The race against other solvers. Its interface is the command `fzn-sugar-bench`."""
