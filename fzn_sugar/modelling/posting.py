"""Posting a model that still grows, a little at a time.

A whole model is loaded with aliases and half reification, which rest on there being no more calls.
Here each variable gets a term of its own, and each call is posted as it stands.
"""

from cython.cimports.fzn_sugar.constraints.loader import Loader
from cython.cimports.fzn_sugar.constraints.polarity import EITHER
from cython.cimports.fzn_sugar.constraints.signatures import Form
from cython.cimports.fzn_sugar.model.model import Model
from cython.cimports.libc.stdint import int32_t

from fzn_sugar.constraints.catalogue import forms_of


def truncate(model: Model, variables: int32_t, calls: int32_t) -> None:
    """Take back all but the first so many."""
    for i in range(variables, model.kinds.size()):
        model.domains.pop(i, None)
        model.float_ranges.pop(i, None)
    model.kinds.truncate(variables)
    model.lows.truncate(variables)
    model.highs.truncate(variables)
    model.calls.truncate(calls)
    if model.calls_have_floats:
        model.calls_have_floats = bool(model.float_calls())


def new_loader(model: Model) -> Loader:
    """It has posted nothing yet."""
    loader: Loader = Loader(Model())
    loader.model = model
    return loader


def create_variables(loader: Loader, first: int32_t) -> None:
    """Those of the loader's model, from one on."""
    model = loader.model
    loader.terms.truncate(first)
    for i in range(first, model.kinds.size()):
        loader.terms.push(loader.builder.new_int(model.lows[i], model.highs[i]))
        if i in model.domains:
            loader.builder.restrict(loader.terms[i], model.domains[i])


def post_calls(loader: Loader, calls: range) -> None:
    """But for those on floats. Raises ModelError or Unsatisfiable."""
    for name in loader.model.predicates[len(loader.forms) :]:
        loader.forms.append({count: Form(*entry) for count, entry in forms_of(name).items()})
    for i in calls:
        call = loader.model.calls[i]
        if "float" not in loader.model.predicates[call.name]:
            loader.post_call(call, EITHER)
    loader.builder.finish()
