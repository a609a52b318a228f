"""Random annotations of every kind for the solve item. None of them may change an answer."""

from fzn_sugar.model.values import Annotation
from fzn_sugar.search.branching.variable_order import VALUE_CHOICES, VARIABLE_CHOICES


def random_annotations(g, variables):
    random = g.random
    by_kind = {
        kind: [it for it in variables if g.model.kind(it) == kind]
        for kind in ("int", "bool", "set")
    }
    steps = [
        _labelling(random, kind, xs) for kind, xs in by_kind.items() if random.random() < 0.7 and xs
    ]
    if random.random() < 0.2:
        kind = random.choice(list(by_kind))
        value = {"int": g.number, "bool": lambda: g.int(0, 1) == 1, "set": g.values}[kind]
        steps.append(Annotation("warm_start", (by_kind[kind], [value() for _ in by_kind[kind]])))
    random.shuffle(steps)
    xs, scale = by_kind["int"], g.int(1, 3)
    restarts = [("restart_geometric", (1.5, scale)), ("restart_none", ())]
    restarts += [(f"restart_{name}", (scale,)) for name in ("constant", "linear", "luby")]
    initial = [[g.number() for _ in xs]] * g.int(0, 1)
    extras = [
        (0.3, random.choice(restarts)),
        (0.1, ("relax_and_reconstruct", (xs, g.int(0, 100), *initial))),
        (0.1, ("sugar_shave", (xs, *random.sample(xs, g.int(0, len(xs) > 0))))),
    ]
    annotations = [Annotation("seq_search", (steps,))] if random.random() < 0.5 else steps
    return annotations + [Annotation(*it) for chance, it in extras if random.random() < chance]


def _labelling(random, kind, xs):
    which, how = (Annotation(random.choice(list(it))) for it in (VARIABLE_CHOICES, VALUE_CHOICES))
    return Annotation(f"{kind}_search", (xs, which, how, Annotation("complete")))
