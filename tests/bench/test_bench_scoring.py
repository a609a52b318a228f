"""From a solver's output to points and contradictions."""

from dataclasses import replace

import pytest

from fzn_sugar.bench.answers import AnswerReader
from fzn_sugar.bench.checks import contradictions
from fzn_sugar.bench.results import Known, Result, Settings
from fzn_sugar.bench.scoring import points
from fzn_sugar.bench.standings import Standings


def result(status="unknown", objective=None, time=10.0, goal="minimize", solver="a", on="i"):
    made = Result("p", on, solver, Settings(10, 1, False), goal=goal, status=status, time=time)
    made.objective, made.solutions = objective, int(status in ("optimal", "solution"))
    return made


UNBOUNDED = replace(result(), unbounded=True)


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        (result(), result(), (0, 0)),
        (result("solution", 99), result(), (1, 0)),
        (result("optimal", 5, 9), result("solution", 5), (1, 0)),
        (result("solution", 5), result("solution", 6), (1, 0)),
        (result("solution", 5, goal="maximize"), result("solution", 6, goal="maximize"), (0, 1)),
        (result("solution", 2**62), result("solution", 2**62 + 1), (1, 0)),
        (result("optimal", 1000.1, 2), result("optimal", 999.999, 6), (0.75, 0.25)),
        (result("solution", 1e-6), result("solution", 0.0), (0.5, 0.5)),
        (result("solution", 1000.0), result("solution", 1000.5), (1, 0)),
        (UNBOUNDED, result("solution", -9), (1, 0)),
        (result("optimal", 5, 2), result("optimal", 5, 6), (0.75, 0.25)),
        (result("optimal", 5, 0.01), result("optimal", 5, 0.9), (0.5, 0.5)),
        (result("unsatisfiable", None, 0.1), result("unsatisfiable", None, 4), (0.8, 0.2)),
        (result("solution", 5, 1), result("solution", 5, 11), (0.5, 0.5)),
        (
            result("solution", None, 1, "satisfy"),
            result("solution", None, 3, "satisfy"),
            (0.75, 0.25),
        ),
    ],
)
def test_points(mine, theirs, expected):
    assert (points(mine, theirs), points(theirs, mine)) == pytest.approx(expected)


def test_a_share_leaves_out_instances_that_nobody_answers():
    results = [
        result("solution", 1, on="won"),
        result(on="won", solver="b"),
        result("solution", 1, on="tied"),
        result("solution", 1, on="tied", solver="b"),
        result(on="hard"),
        result(on="hard", solver="b"),
    ]
    standings = Standings(results, ["a", "b"])
    assert (standings.share("a", "b"), standings.share("b", "a")) == (0.75, 0.25)
    [(title, table)] = standings.losses()
    assert (title, table[1:]) == (
        "b loses to a on 1 of 3",
        [["won", "0.00", "no answer", "solution 1"]],
    )
    assert Standings(results[4:], ["a", "b"]).share("a", "b") is None


@pytest.mark.parametrize(
    ("results", "known", "wrong"),
    [
        ([result("optimal", 5), result("solution", 6), result()], Known(True, 5, True), 0),
        ([result("optimal", 5)], Known(True, 6, False), 0),
        ([result("optimal", 0.3), result("optimal", 0.1 + 0.2)], None, 0),
        ([result("optimal", 1000.1), result("optimal", 999.999)], Known(True, 1000, True), 0),
        ([result("optimal", 0.0), result("optimal", -1e-6)], None, 0),
        ([result("optimal", 1000.5), result("solution", 1000.0)], None, 1),
        ([result("optimal", 100_001)], Known(True, 100_000), 1),
        ([UNBOUNDED, UNBOUNDED, result("solution", 4)], None, 0),
        ([UNBOUNDED, result("optimal", 4)], None, 1),
        ([result("optimal", 5), result("solution", 4)], None, 1),
        ([result("optimal", 5), result("optimal", 6)], None, 1),
        ([result("unsatisfiable"), result("solution", 4)], None, 1),
        ([result("solution", 4)], Known(True, 5, True), 1),
        ([result("optimal", 6)], Known(True, 5, False), 1),
        ([result("unsatisfiable")], Known(True), 1),
        ([result("solution", 1)], Known(False), 1),
    ],
)
def test_contradictions(results, known, wrong):
    assert len(list(contradictions(results, "minimize", known))) == wrong


def read(*timed_pieces):
    answer = result()
    reader = AnswerReader(answer, b"cost")
    for seconds, piece in timed_pieces:
        reader.read(piece, seconds)
    return answer


def test_output_is_read_wherever_it_is_split():
    output = (
        b"cost = 9007199254740993;\r\nmycost = 1;\r\ncost2 = 1;\r\n----------\r\n% cost = 0;\n"
        b'==========\n%%%mzn-stat: nodes=12\n%%%mzn-stat: method="lns"\n%%%mzn-stat-end\n'
    )
    for cut in range(len(output)):
        answer = read((1, output[:cut]), (1, output[cut:]))
        assert (answer.status, answer.objective) == ("optimal", 9007199254740993)
        assert answer.statistics == {"nodes": 12, "method": "lns"}


def test_bounds_are_kept_as_they_change():
    figures = [b"-infinity", b"-1e+30", b"2", b"2", b"3.5"]
    answer = read(*((n, b"%%%%%%mzn-stat: objectiveBound=%s\n" % f) for n, f in enumerate(figures)))
    assert (answer.bounds, answer.bound) == ([(2, 2), (4, 3.5)], 3.5)


def test_the_least_improvement_is_kept():
    answer = read((1, b"cost = 2.0000001;\n----------\ncost = 2.0;\n----------\n"))
    assert answer.objective == 2


def test_unbounded_is_an_answer():
    answer = read((1, b"=====UNBOUNDED=====\n"))
    assert (answer.verdict, answer.finished) == ("unbounded", True)


def test_only_statistics_count_after_the_limit():
    late = b"cost = 1;\n----------\n==========\n%%%mzn-stat: nodes=3\n"
    answer = read((9, b"cost = 2;\n----------\n"), (10.8, late))
    assert (answer.status, answer.objective, answer.statistics) == ("solution", 2, {"nodes": 3})


@pytest.mark.parametrize("output", [b"x = 1;\n----------\n", b"==========\n", b"=====ERROR=====\n"])
def test_output_that_is_no_answer_is_an_error(output):
    answer = read((1, output))
    assert answer.status == "unknown"
    assert answer.error


def test_a_solver_can_contradict_itself():
    answer = read((1, b"cost = 2;\n----------\n=====UNSATISFIABLE=====\n"))
    assert list(contradictions([answer], "minimize", None))


def test_a_long_history_is_thinned_but_keeps_its_ends():
    answer = read(*((n / 1000, b"cost = %d;\n----------\n" % -n) for n in range(1, 10_001)))
    assert answer.solutions == 10_000
    assert 100 < len(answer.history) < 500
    assert (answer.history[0], answer.history[-1]) == ((0.001, -1), (10, -10_000))
