"""Floats that integers determine, as exact integer arithmetic: a model to a model, and back."""

from fzn_sugar.floats.exact.postsolve import Exact
from fzn_sugar.floats.exact.stage import make_exact

__all__ = ["Exact", "make_exact"]
