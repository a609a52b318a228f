"""The cluster's account and its workers, without Dask: orders cut short, and reports lost."""

import pickle
from random import Random

import pytest

from fzn_sugar.cluster import agenda as agenda_module
from fzn_sugar.cluster.agenda import Agenda
from fzn_sugar.cluster.messages import Order, Problem, pack, unpack
from fzn_sugar.cluster.site import Site
from fzn_sugar.search import worker as worker_module
from tests.parallel import models
from tests.parallel.models import SEEDS, answer, loaded


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [models.enumeration, models.optimisation])
def test_lost_reports_change_no_answer(make, seed, monkeypatch):
    random = Random(seed)
    model = make(random)
    expected = answer(model)
    monkeypatch.setattr(worker_module, "SLICE", 300)
    monkeypatch.setattr(agenda_module, "LONG", 1e-4)
    monkeypatch.setattr(agenda_module, "SHORT", 1e-5)
    worker = loaded(model, all_solutions=True, **models.settings(random))
    parcel = pack(Problem(model, worker.task.options, worker.sizes()))
    sites = [Site(parcel, name) for name in "abc"]
    agenda, under_way, found = Agenda(worker, 2), [], []
    while agenda.open:
        while len(under_way) < 3 and (issued := agenda.issue(3)):
            under_way.append(issued)
        item, order = under_way.pop(random.randrange(len(under_way)))
        report = unpack(pack(random.choice(sites).serve(order)))
        if random.random() < 0.2:
            agenda.retract(item)
        else:
            found += agenda.settle(item, report)
    assert models.summary(model, found) == expected


def test_a_model_survives_pickling():
    model = models.enumeration(Random(0))
    copy = pickle.loads(pickle.dumps(model))
    assert list(copy.constraints()) == list(model.constraints())
    assert answer(copy) == answer(model)


def test_an_engine_that_differs_is_refused():
    worker = loaded(models.queens(6))
    site = Site(pack(Problem(models.queens(7), worker.task.options, worker.sizes())), "there")
    with pytest.raises(OSError, match="the worker there has another build"):
        site.serve(Order([], 1.0, None, b""))
