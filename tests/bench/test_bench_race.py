"""The command from end to end."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import fzn_sugar

RIGHT = "fake --do 'found 3; found 9; proved'"
UNFINISHED = "fake --do 'found 7'"


def test_a_race_is_recorded_scored_and_resumed(bench):
    assert bench.run("m.mzn", "--seed", "7", solvers=[RIGHT, UNFINISHED]) == 0
    right, unfinished = bench.records
    assert (right["format"], right["status"], right["objective"]) == (1, "optimal", 9)
    assert (unfinished["status"], unfinished["objective"]) == ("solution", 7)
    assert [value for _, value in right["history"]] == [3, 9]
    assert right["solver_version"] == "1.0"
    assert right["minizinc_version"] and right["processor"] and right["flatzinc_bytes"]
    assert bench.calls[0].startswith("-s -t 10000 -r 7 -i --do")
    assert "100.0%" in bench.out
    assert f"{UNFINISHED} loses to {RIGHT} on 1 of 1" in bench.out
    assert "UNFAIR" not in bench.out
    assert "[2/2]" in bench.err
    assert (bench.folder / "bench-results.html").exists()

    table = bench.out
    bench.run("m.mzn", "--seed", "7", solvers=[RIGHT, UNFINISHED])
    assert (len(bench.calls), bench.out) == (2, table)
    bench.run("m.mzn", "--seed", "7", "--rerun", RIGHT, solvers=[RIGHT, UNFINISHED])
    assert bench.calls[2:] == bench.calls[:1]
    bench.run("m.mzn", "--seed", "8", solvers=[RIGHT])
    assert len(bench.calls) == 4


def test_flatzinc_is_compiled_again_only_when_a_source_changes(bench):
    def flatzinc():
        bench.run("m.mzn", "d.dzn", "--rerun", RIGHT, solvers=[RIGHT])
        path = bench.cache / f"{bench.records[-1]['flatzinc_key']}.fzn"
        return path, path.stat().st_ino

    Path("m.mzn").write_text('include "part.mzn"; var 1..n: x; solve maximize x;')
    Path("part.mzn").write_text("int: n;")
    Path("d.dzn").write_text("n = 9;")
    seen = [flatzinc()]
    assert flatzinc() == seen[0]
    for name in ("d.dzn", "part.mzn", "lib/fzn_all_different_int.mzn"):
        Path(name).write_text(Path(name).read_text() + " % changed")
        seen.append(flatzinc())
    assert len({path for path, _ in seen}) == 4


def test_a_contradiction_fails_the_run_even_when_resumed(bench):
    for _ in range(2):
        assert bench.run("m.mzn", solvers=[RIGHT, "fake --do 'found 7; proved'"]) == 1
        assert "CONTRADICTIONS" in bench.out
        assert f"says that 7 is optimal, but {RIGHT} has 9" in bench.out


def test_kept_answers_are_checked_against_todays_list(bench):
    Path("p").mkdir()
    shutil.copy("m.mzn", "p")
    for best, code in ((9, 0), (8, 1)):
        Path("list.tsv").write_text(f"problem\tmodel\tbest\tproven\np\tm.mzn\t{best}\tyes\n")
        assert bench.run("list.tsv", solvers=[RIGHT]) == code
    assert "the list says that 8 is optimal" in bench.out
    assert len(bench.calls) == 1


def test_errors_are_shown_and_the_race_goes_on(bench):
    Path("bad.mzn").write_text("var 1..3: x; constraint y > 1;")
    solvers = ["fake --do 'echo out of cheese >&2; exit 3'", "fake --do 'found 5; kill -9 $$'"]
    assert bench.run("bad.mzn", "m.mzn", "--jobs", "2", solvers=solvers) == 0
    assert "exit code 3: out of cheese" in bench.out
    assert "solution 5, then an error" in bench.out
    assert "signal 9" in bench.out
    assert "compilation failed" in bench.out
    assert "undefined identifier" in bench.out


def test_solvers_that_overrun_are_stopped_with_their_children(bench):
    bench.register("untimed", flags="-a")
    os.mkfifo("alive")
    alive = os.open("alive", os.O_RDONLY | os.O_NONBLOCK)
    solvers = [
        "fake --do 'trap \"\" TERM; sleep 600 > alive & wait'",
        "untimed --do 'trap \"touch told; exit\" TERM; sleep 600 & wait'",
    ]
    assert bench.run("m.mzn", "--time-limit", "0.5", "--jobs", "2", solvers=solvers) == 0
    assert [(r["status"], r["error"]) for r in bench.records] == [("unknown", "")] * 2
    assert Path("told").exists()
    assert any(call.startswith("-a --do") for call in bench.calls)
    os.set_blocking(alive, True)
    assert os.read(alive, 1) == b""  # The end comes once no process holds the pipe open.
    os.close(alive)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_race_keeps_only_finished_runs(bench, number):
    if signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("a job in the background inherits an ignored signal")
    solvers = [RIGHT, "fake --do 'found 1; sleep 600'"]
    command = [sys.executable, "-m", "fzn_sugar.bench", *bench.arguments("m.mzn", solvers=solvers)]
    environment = os.environ | {"PYTHONPATH": str(Path(fzn_sugar.__file__).parents[1])}
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment) as child:
        assert "[1/2]" in child.stderr.readline()
        child.send_signal(number)
        assert "Interrupted" in child.stderr.read()
    assert child.returncode == 130
    assert [record["solver"] for record in bench.records] == [RIGHT]


def test_peak_memory_is_the_solvers_own(bench):
    unit = 1 if sys.platform == "darwin" else 1024
    size = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit + 30_000_000
    hungry = f"""fake --do '"{sys.executable}" -c "bytearray([1]) * {size}"'"""
    bench.run("m.mzn", solvers=[hungry, RIGHT])
    assert bench.records[0]["peak_memory"] >= size
    assert bench.records[1]["peak_memory"] is None


def test_a_broken_library_makes_the_comparison_unfair(bench):
    Path("lib/fzn_all_different_int.mzn").unlink()
    Path("lib/fzn_circuit.mzn").write_text("predicate fzn_circuit(")
    bench.run("m.mzn", solvers=[RIGHT])
    assert "UNFAIR" in bench.out
    assert "decomposes all_different" in bench.out
    assert 'fails on include "globals.mzn"' in bench.out
    bench.run("m.mzn", "--same-flatzinc", solvers=[RIGHT])
    assert "UNFAIR" not in bench.out
    assert bench.records[0]["flatzinc_key"] != bench.records[1]["flatzinc_key"]


def test_a_solver_is_named_by_tag_version_or_file(bench):
    bench.register("fake", "1.10")
    bench.register("fake", "1.9")
    shutil.copytree("solvers", "elsewhere")
    names = ["fake", "fake@1.9", "elsewhere/fake-1.0.msc"]
    bench.run("m.mzn", solvers=[f"{name} --do true" for name in names])
    assert [record["solver_version"] for record in bench.records] == ["1.10", "1.9", "1.0"]
    assert bench.run("m.mzn", solvers=["nonesuch"]) == 2
    assert "knows no solver nonesuch" in bench.err
    assert "fake@1.9" in bench.err


@pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs Gecode")
def test_gecode_shows_every_kind_of_objective(bench):
    models = {
        "hidden": ("constraint x < y; solve maximize 2 * x + y;", "optimal", 13),
        "shown": ("constraint x + y = 7; solve minimize x;", "optimal", 2),
        "fixed": ("constraint x = 4; solve minimize x + 1;", "optimal", 5),
        "easy": ("constraint x > y;", "solution", None),
        "refuted": ("constraint x > 5; solve minimize x;", "unsatisfiable", None),
    }
    for name, (text, _, _) in models.items():
        Path(f"{name}.mzn").write_text(f"var 1..5: x; var 1..5: y; {text}")
    assert bench.run(".", "--only", ",".join(models), "--same-flatzinc", solvers=["gecode"]) == 0
    answers = {Path(r["instance"]).name: (r["status"], r["objective"]) for r in bench.records}
    assert answers == {name: model[1:] for name, model in models.items()}
    assert "nodes" in bench.records[0]["statistics"]


@pytest.mark.skipif(not shutil.which("fzn-gecode"), reason="needs Gecode")
def test_flatzinc_is_raced_as_it_is(bench):
    text = "% var 1..2: c;\n var 1..90:\n c;\nconstraint int_le(c, 27);\nsolve maximize c; % end\n"
    Path("typed.FZN").write_text(text)
    Path("cut.fzn").write_text(text[:40])
    assert bench.run("typed.FZN", "cut.fzn", solvers=["gecode"]) == 0
    typed, cut = bench.records
    assert (typed["status"], typed["objective"], typed["unfair"]) == ("optimal", 27, [])
    assert "does not end in a solve item" in cut["error"]
    assert Path("typed.FZN").read_text() == text


def test_a_linked_solver_runs_in_minizinc_on_the_cached_flatzinc(bench):
    config = {"id": "org.example.mip", "name": "mip", "version": "1", "tags": ["mip"]}
    config |= {"stdFlags": ["-i", "-r", "-s"], "extraInfo": {"configFile": ""}}
    Path("solvers.json").write_text(json.dumps([config]))
    Path("minizinc").write_text(f"""#!/bin/sh
case "$*" in
  *--solvers-json*) cat solvers.json ;;
  *--version*) minizinc --version ;;
  *--compile*) shift 2; minizinc --solver org.minizinc.mzn-fzn "$@" ;;
  *) "{bench.folder}/fake.sh" "$@" ;;
esac
""")
    Path("minizinc").chmod(0o755)
    assert bench.run("m.mzn", "--minizinc", "./minizinc", solvers=["mip --do 'found 9'"]) == 0
    [record] = bench.records
    assert (record["objective"], record["unfair"]) == (9, [])
    assert bench.calls == [
        "--solver org.example.mip --time-limit 10000 -s -r 1 -i --do found 9 "
        f"{bench.cache / record['flatzinc_key']}.fzn"
    ]


@pytest.mark.skipif("HIGHS_DLL" not in os.environ, reason="needs the path of HiGHS's library")
def test_highs_gives_a_float_optimum_and_its_bound(bench):
    Path("m.mzn").write_text(
        "var 0..9: x; var 0.0..0.5: y; constraint 2 * x + y <= 7.7; solve maximize 1.1 * x + y;"
    )
    assert bench.run("m.mzn", solvers=[f"highs --highs-dll {os.environ['HIGHS_DLL']}"]) == 0
    [record] = bench.records
    assert (record["status"], record["unfair"]) == ("optimal", [])
    assert (record["objective"], record["bounds"][-1][1]) == pytest.approx((3.8, 3.8))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["m.mzn", "--only", "n*"], "no such problem among m"),
        (["m.mzn", "--rerun", "chuffed"], "not among the solvers, sugar, gecode"),
        (["m.mzn", "--report", "bench-results.jsonl"], "must be different files"),
        (["m.mzn", "--csv", "m.mzn"], "would be overwritten"),
        (["m.mzn", "--cactus", "nowhere/plot.svg"], "a folder that exists"),
        (["m.mzn", "--minizinc", "nowhere"], "no such program"),
        (["m.mzn", "--minizinc", "true"], "this is not MiniZinc"),
        (["--report-only"], "no results fit"),
    ],
)
def test_mistakes_get_one_clear_line(bench, arguments, message):
    assert bench.run(*arguments) == 2
    assert message in bench.err
    assert bench.err.count("\n") == 1


@pytest.mark.parametrize("option", ["--time-limit=nan", "--jobs=0", "--solver=", "--solver='x"])
def test_bad_values_are_refused(offline, option):
    with pytest.raises(SystemExit, match="2"):
        offline.run("m.mzn", option)


def test_a_missing_extra_says_how_to_install_it(offline, monkeypatch):
    monkeypatch.setitem(sys.modules, "minizinc", None)
    assert offline.run("m.mzn") == 2
    assert "pip install minizinc" in offline.err
