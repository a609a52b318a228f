"""Posting a model that still grows, a little at a time.

A whole model is loaded with aliases and half reification, which rest on there being no more calls.
Here each variable gets a term of its own, and each call is posted as it stands.
"""

from cython.cimports.fzn_sugar.constraints.loader import Loader
from cython.cimports.fzn_sugar.constraints.polarity import EITHER
from cython.cimports.fzn_sugar.constraints.signatures import Form
from cython.cimports.libc.stdint import int32_t

from fzn_sugar.constraints.catalogue import forms_of


def create_variables(loader: Loader, first: int32_t) -> None:
    """Those of the loader's model, from one on."""
    model = loader.model
    loader.terms.truncate(first)
    for i in range(first, model.kinds.size()):
        loader.terms.push(loader.builder.new_int(model.lows[i], model.highs[i]))
        if i in model.domains:
            loader.builder.restrict(loader.terms[i], model.domains[i])


def post_calls(loader: Loader, calls: range) -> None:
    """Raises ModelError or Unsatisfiable."""
    for name in loader.model.predicates[len(loader.forms) :]:
        loader.forms.append({count: Form(*entry) for count, entry in forms_of(name).items()})
    for i in calls:
        loader.post_call(loader.model.calls[i], EITHER)
    loader.builder.finish()
