"""Finding instances among files, in folders and in lists."""

import inspect
import sys
from pathlib import Path

import pytest

from fzn_sugar.bench import instances
from fzn_sugar.bench.instances import find_instances, selected
from fzn_sugar.bench.messages import BenchError
from fzn_sugar.bench.results import Known

HEADER = "problem\tmodel\tdata\tbest\tproven"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = "tsp/t.mzn tsp/a.dzn tsp/data/b.json q.mzn q-8.dzn q2.mzn q2-1.dzn z.mzn part.mzn"
    for name in names.split():
        Path("all", name).parent.mkdir(parents=True, exist_ok=True)
        Path("all", name).touch()
    Path("all/z.mzn").write_text('include "part.mzn"; include "z.mzn"; include "globals.mzn";')


def names(*paths):
    return [instance.name for instance in find_instances([Path(path) for path in paths])]


def test_a_folder_pairs_models_with_their_data():
    assert names("all") == ["q/q-8", "q2/q2-1", "z", "tsp/a", "tsp/b"]


def test_data_files_follow_their_model():
    assert names("all/tsp/t.mzn", "all/tsp/a.dzn", "all/q-8.dzn", "all/z.mzn") == [
        "t/a",
        "t/q-8",
        "z",
    ]


def test_namesakes_are_told_apart_and_repeats_dropped():
    Path("z.mzn").touch()
    assert names("z.mzn", "all/z.mzn", "z.mzn") == ["z.mzn", "all/z.mzn"]


def test_a_list_gives_what_is_known():
    rows = [HEADER, "tsp\tt.mzn\ta.dzn\t-3\tyes", "tsp\tt.mzn\tdata/b.json\tsat\tyes", "tsp\tt.mzn"]
    Path("all/list.tsv").write_bytes("\r\n".join([*rows, "", ""]).encode("utf-8-sig"))
    assert [(i.name, i.known) for i in find_instances([Path("all/list.tsv")])] == [
        ("tsp/a", Known(True, -3, True)),
        ("tsp/b", Known(True)),
        ("tsp/t", None),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b", "must name the columns"),
        (f"{HEADER}\ntsp\tt.mzn\tgone.dzn", "list.tsv:2: no such file"),
        (f"{HEADER}\ntsp\tt.mzn\t\tnan", "best must be a number"),
        (f"{HEADER}\ntsp\tt.mzn\t\t1\tmaybe", "proven must be"),
    ],
)
def test_a_bad_list_is_refused(text, message):
    Path("all/list.tsv").write_text(text)
    with pytest.raises(BenchError, match=message):
        names("all/list.tsv")


@pytest.mark.parametrize(
    ("path", "message"),
    [("gone.mzn", "no such file"), ("all/q-8.dzn", "must follow"), ("all/tsp/data", "no .mzn")],
)
def test_a_bad_path_is_refused(path, message):
    with pytest.raises(BenchError, match=message):
        names(path)


def test_the_default_is_the_examples_of_a_checkout(tmp_path, monkeypatch):
    monkeypatch.setattr(instances, "__file__", str(tmp_path / "fzn_sugar/bench/instances.py"))
    with pytest.raises(BenchError, match="not installed"):
        names()
    Path("pyproject.toml").touch()
    Path("all").rename("examples")
    assert "z" in names()


def test_flatzinc_counts_unless_it_is_a_models_leftover():
    Path("all/flat").mkdir()
    Path("flat/more").mkdir(parents=True)
    for name in ("all/z.fzn", "all/flat/q.fzn", "flat/a.fzn", "flat/more/b.FZN"):
        Path(name).touch()
    assert names("all") == ["q/q-8", "q2/q2-1", "z", "tsp/a", "tsp/b"]
    assert names("flat", "all/z.fzn") == ["a", "more/b", "z"]


def test_folders_may_be_deeper_than_the_stack():
    deep = Path("deep", *["d"] * 150)
    deep.mkdir(parents=True)
    (deep / "m.mzn").touch()
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        found = names("deep")
    finally:
        sys.setrecursionlimit(limit)
    assert found == ["d/m"]


def test_patterns_pick_problems_or_instances():
    pairs = [("tsp", "tsp/a"), ("tsp", "tsp/b"), ("tsp2", "tsp2/a"), ("z", "z")]
    assert selected(["tsp"], pairs) == [True, True, False, False]
    assert selected(["*/a", "z"], pairs) == [True, False, True, True]
