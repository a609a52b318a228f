"""The Boolean connectives, as clauses."""

from fzn_sugar.constraints.builder import FALSE, TRUE, Builder
from fzn_sugar.constraints.catalogue import Poster, constraint, reified, relation


def disjunction(b: Builder, literals: list[int], when: int, holds: bool) -> None:
    if holds:
        b.clause([when ^ 1, *literals])
    elif when != FALSE:
        for literal in literals:
            b.imply(when, literal ^ 1)


def conjunction(b: Builder, literals: list[int], when: int, holds: bool) -> None:
    disjunction(b, [literal ^ 1 for literal in literals], when, not holds)


@relation("bool_eq", "lit lit")
def equal(b: Builder, p: int, q: int, when: int, holds: bool) -> None:
    q ^= not holds
    b.clause([when ^ 1, p, q ^ 1])
    b.clause([when ^ 1, p ^ 1, q])


@relation("bool_ne bool_not", "lit lit")
def different(b: Builder, p: int, q: int, when: int, holds: bool) -> None:
    equal(b, p, q, when, not holds)


def odd(b: Builder, literals: list[int], when: int, holds: bool) -> None:
    parity = FALSE
    for literal in literals[1:]:
        if parity in (TRUE, FALSE):
            parity = literal ^ (parity == TRUE)
        else:
            before, parity = parity, b.new_bool()
            reified(different)(b, before, literal, parity)
    different(b, parity, literals[0] if literals else FALSE, when, holds)


def _connective(name: str, signature: str, post: Poster) -> None:
    """FlatZinc writes a connective's result as a last argument, with no `_reif` in the name."""
    relation(name, signature)(post)
    constraint(name, f"{signature} lit")(reified(post))


_connective("array_bool_or", "lit[]", disjunction)
_connective("array_bool_and", "lit[]", conjunction)
_connective("array_bool_xor", "lit[]", odd)
_connective("bool_or", "lit lit", lambda b, p, q, *rest: disjunction(b, [p, q], *rest))
_connective("bool_and", "lit lit", lambda b, p, q, *rest: conjunction(b, [p, q], *rest))
_connective("bool_xor", "lit lit", different)
relation("bool_le", "lit lit")(lambda b, p, q, *rest: disjunction(b, [p ^ 1, q], *rest))
relation("bool_ge", "lit lit")(lambda b, p, q, *rest: disjunction(b, [p, q ^ 1], *rest))
relation("bool_lt", "lit lit")(lambda b, p, q, *rest: conjunction(b, [p ^ 1, q], *rest))
relation("bool_gt", "lit lit")(lambda b, p, q, *rest: conjunction(b, [p, q ^ 1], *rest))


@relation("bool_clause", "lit[] lit[]")
def clause(b: Builder, positive: list[int], negative: list[int], when: int, holds: bool) -> None:
    disjunction(b, positive + [literal ^ 1 for literal in negative], when, holds)


@constraint("bool2int", "lit var")
def as_integer(b: Builder, p: int, x: int) -> None:
    b.set_lb(x, 0)
    b.set_ub(x, 1)
    b.equate(p, b.at_least(x, 1))
