"""Ending early: at the time limit, on a signal, and when the output cannot be written."""

import os
import re
import signal

import pytest

FOUND = "----------\n"
WHOLE_SOLUTIONS = re.compile(r"((\w+ = [^;]+;\n)+----------\n)+")
SIGNALS = [signal.SIGINT, signal.SIGTERM]


@pytest.fixture
def endless_enumeration(write_model):
    variables = "".join(f"var 1..9: x{i} :: output_var;\n" for i in range(40))
    return write_model(f"{variables}solve satisfy;\n", "endless.fzn")


@pytest.fixture
def endless_loading(tmp_path):
    os.mkfifo(tmp_path / "slow.fzn")
    return tmp_path / "slow.fzn"


def read_a_solution(process):
    text = ""
    while not text.endswith(FOUND):
        line = process.stdout.readline()
        assert line, process.stderr.read()
        text += line
    return text


def test_the_time_limit_prints_the_best_solution(run_sugar, compile_model, endless_optimisation):
    compile_model(endless_optimisation)
    output = run_sugar.output("-t", 3000, "model.fzn")
    assert WHOLE_SOLUTIONS.fullmatch(output)
    assert output.count(FOUND) == 1


def test_the_time_limit_through_minizinc(run_minizinc, endless_optimisation):
    output = run_minizinc.output("-i", "--solver-time-limit", 3000, endless_optimisation)
    assert WHOLE_SOLUTIONS.fullmatch(output)
    spans = [int(span) for span in re.findall(r"\d+", output)]
    assert spans == sorted(set(spans), reverse=True)


def test_the_time_limit_while_loading(run_sugar, endless_loading):
    assert run_sugar.output("-t", 200, endless_loading) == "=====UNKNOWN=====\n"


@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_while_loading(run_sugar, endless_loading, number):
    process = run_sugar.start(endless_loading)
    with endless_loading.open("w"):  # This waits until the solver has opened the other end.
        process.send_signal(number)
        assert process.communicate(timeout=60) == ("=====UNKNOWN=====\n", "")
    assert process.returncode == 0


@pytest.mark.parametrize("number", SIGNALS)
@pytest.mark.parametrize("model", ["model.fzn", "endless.fzn"])
@pytest.mark.usefixtures("endless_enumeration")
def test_a_signal_leaves_whole_solutions(
    run_sugar, compile_model, endless_optimisation, model, number
):
    compile_model(endless_optimisation)
    process = run_sugar.start("-a", "-t", 60_000, model)
    output = read_a_solution(process)
    process.send_signal(number)
    assert WHOLE_SOLUTIONS.fullmatch(output + process.stdout.read())
    assert (process.wait(), process.stderr.read()) == (0, "")


def test_a_closed_pipe_ends_the_search(run_sugar, endless_enumeration):
    process = run_sugar.start("-a", endless_enumeration)
    read_a_solution(process)
    process.stdout.close()
    assert process.wait(timeout=60) != 0
    errors = process.stderr.read()
    assert len(errors.splitlines()) <= 1, errors


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("flags", [[], ["-a"]])
def test_a_full_disk_is_an_error(run_sugar, endless_enumeration, flags):
    with open("/dev/full", "w") as full:
        done = run_sugar(*flags, endless_enumeration, stdout=full)
    assert done.returncode > 0
    [message] = done.stderr.splitlines()
    assert "No space left" in message
