"""The arithmetic of weighted sums, which is where building a large model spends its time."""

import cython

from fzn_sugar.light_typing import Any

SHORT = cython.declare(cython.Py_ssize_t, 32)  # A shorter sum keeps its written order.


@cython.cclass
class Stored:
    """An expression or a constraint."""

    _store: Any = cython.declare(object, visibility="public")  # That of its variables, or None.


@cython.cclass
class Terms(Stored):
    """Nodes with weights, plus a constant.

    `terms` has each node before its weight. It only grows, and a sum owns its first `count` items,
    so a longer sum can share it. That makes sum(xs) linear. To save memory, a node alone stands for
    the list of it and 1.
    """

    terms: Any = cython.declare(object, visibility="readonly")
    count: int = cython.declare(cython.Py_ssize_t, visibility="readonly")
    constant: Any = cython.declare(object, visibility="readonly")

    def __init__(self, terms: Any, constant: Any, store: Any) -> None:
        self.terms, self.count, self.constant, self._store = terms, len(terms), constant, store

    def __reduce__(self) -> Any:
        return type(self), (_own_terms(self), self.constant, self._store)

    def weights(self) -> dict[Any, Any]:
        """A new dictionary, without zeros."""
        terms = _own_terms(self)
        weights: dict[Any, Any] = {}
        for i in range(0, self.count, 2):
            weight = weights[terms[i]] = weights.get(terms[i], 0) + terms[i + 1]
            if not weight:
                del weights[terms[i]]
        return weights


def added(kind: Any, left: Stored, factor: Any, right: Any) -> Any:
    """left + factor * right, as a sum of that kind. The right may be a number."""
    if factor == 1 and isinstance(right, Terms) and _count(right) > _count(left) + SHORT:
        left, right = right, left
    total: Terms = Terms.__new__(kind)
    if isinstance(left, Terms):
        start: Terms = left
        total.terms, total.count, total.constant = start.terms, start.count, start.constant
    else:
        total.terms, total.count, total.constant = left, 2, 0
    total._store = left._store
    if not isinstance(right, Stored):
        total.constant += factor * right
        return total
    node: Stored = right
    total._store = _joined(left._store, node._store)
    if isinstance(node, Terms):
        total.constant += factor * cython.cast(Terms, node).constant
    more = _scaled_terms(node, factor)
    if type(total.terms) is not list or len(total.terms) != total.count:
        total.terms = _own_terms(total)
    total.terms.extend(more)  # No other thread runs between that test and this.
    total.count += len(more)
    return total


def scaled(kind: Any, node: Stored, factor: Any) -> Any:
    """factor * node, as a sum of that kind."""
    total: Terms = Terms.__new__(kind)
    total.terms = _scaled_terms(node, factor)
    total.count, total._store = len(total.terms), node._store
    total.constant = factor * cython.cast(Terms, node).constant if isinstance(node, Terms) else 0
    return total


def common_store(items: Any) -> Any:
    store = None
    for item in items:
        if isinstance(item, Stored):
            store = _joined(store, cython.cast(Stored, item)._store)
    return store


@cython.cfunc
def _joined(store: Any, other: Any) -> Any:
    if store is not other and store is not None and other is not None:
        raise ValueError("variables of two different problems cannot be used together")
    return other if store is None else store


@cython.cfunc
def _count(node: Stored) -> cython.Py_ssize_t:
    return cython.cast(Terms, node).count if isinstance(node, Terms) else 2


@cython.cfunc
def _own_terms(total: Terms) -> list[Any]:
    terms: list[Any] = total.terms[: total.count] if type(total.terms) is list else [total.terms, 1]
    return terms


@cython.cfunc
def _scaled_terms(node: Stored, factor: Any) -> list[Any]:
    if not isinstance(node, Terms):
        return [node, factor]
    total: Terms = node
    if total.count == 2:
        terms = _own_terms(total)
        terms[1] = factor * terms[1]
        return terms
    terms = []
    for item, weight in total.weights().items():  # Merged, or x = x + x would double its length.
        terms += (item, factor * weight)
    return terms
