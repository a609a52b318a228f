"""The favour that a search earns by the glue of its nogoods."""

from fzn_sugar.search.prospects import LEAST, Prospect


class Tree:
    spent = glue_total = nogoods = 0

    def work(self):
        return self.spent


def searched(glue, best, turns=100, prospect=None, conflict=500):
    prospect = prospect or Prospect(Tree())
    tree = prospect.tree
    for _ in range(turns):
        tree.spent += 100 * conflict
        tree.nogoods += 100
        tree.glue_total += 100 * glue
        prospect.note(best)
    return prospect


def test_little_glue_earns_time_once_there_is_a_solution():
    assert searched(7, None).favour() == searched(40, None).favour() == 1
    assert searched(7, "best").favour() > searched(11, "best").favour() > 2
    assert searched(40, "best").favour() == LEAST


def test_a_better_solution_puts_the_proof_off():
    prospect = searched(7, "better", turns=1, prospect=searched(7, "best"))
    assert prospect.favour() == 1
    assert searched(7, prospect.best, prospect=prospect).favour() > 5


def test_trust_fades_if_the_proof_does_not_come():
    assert 1 < searched(7, "best", conflict=1_000_000).favour() < 1.5


def test_of_two_alike_the_faster_is_nearer():
    slow, fast = searched(9, "best", conflict=50_000), searched(9, "best")
    assert searched(20, "best").distance() > slow.distance() > fast.distance()
