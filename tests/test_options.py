"""The command line, and its agreement with the help, the solver configuration and the manual."""

import json
import pickle
import re
from pathlib import Path

import pytest

from fzn_sugar import __version__
from fzn_sugar.command.flags import (
    EXTRA,
    FLAGS,
    STANDARD,
    Amount,
    Choice,
    Number,
    Options,
    UsageError,
    help_text,
    parse_options,
)

ROOT = Path(__file__).parents[1]
CONFIGURATION = json.loads((ROOT / "msc/sugar.msc").read_text())


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("", {}),
        ("-a -i", {"all_solutions": True, "intermediate": True}),
        ("-f -s -v", {"free_search": True, "statistics": True, "verbose": True}),
        ("-n 3 -t 500 -p 2", {"solution_limit": 3, "time_limit": 500, "workers": 2}),
        ("-n 0 -t 0", {"all_solutions": True, "solution_limit": None, "time_limit": None}),
        ("-n-o 0", {"all_optimal": True, "optimal_limit": None}),
        ("--relative-gap 1e-2 --absolute-gap=3", {"relative_gap": 0.01, "absolute_gap": 3}),
        ("-r -5", {"seed": -5}),
        ("-r 18446744073709551615", {"seed": 2**64 - 1}),
        ("--learning off --verify", {"learning": "off", "verify": True}),
        ("--learning=on --learning=off", {"learning": "off"}),
        ("--shaving=domain --shaving-depth -1", {"shaving": "domain", "shaving_depth": -1}),
        ("--shaving-vars all", {"shaving_vars": "all"}),
        ("--shaving-observe off", {"shaving_observe": False}),
        ("--shaving-max-pops 0", {"shaving_max_pops": 0}),
        ("--shaving-max-queue -1", {"shaving_max_queue": None}),
        ("--cluster=tcp://host:8786", {"cluster": "tcp://host:8786"}),
        ("--cluster=", {"cluster": None}),
    ],
)
def test_options_are_read_on_either_side_of_the_model(line, expected):
    for argv in ([*line.split(), "m.fzn"], ["m.fzn", *line.split()]):
        assert vars(parse_options(argv)) == {"path": "m.fzn", **expected}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("-", {"path": "-"}),
        ("-- -a", {"path": "-a"}),
        ("--register", {"register": True, "folder": None}),
        ("--register here", {"register": True, "folder": "here"}),
        ("--unregister=here", {"unregister": True, "folder": "here"}),
        ("-h", {"help": True}),
        ("--version", {"version": True}),
    ],
)
def test_operands(line, expected):
    assert vars(parse_options(line.split())) == expected


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "no FlatZinc file"),
        ("a.fzn b.fzn", "one FlatZinc file is wanted, not 2"),
        ("--shave m.fzn", "unknown option --shave"),
        ("m.fzn -t", "-t needs a value"),
        ("-t m.fzn", "-t takes an integer, not 'm.fzn'"),
        ("--relative-gap 5% m.fzn", "--relative-gap takes a number, not '5%'"),
        ("--float-gap nan m.fzn", "a finite number of at least 0"),
        ("-p -1 m.fzn", "at least 0"),
        ("--shaving-depth 99999999999 m.fzn", "at most 2147483647"),
        ("--learning maybe m.fzn", "--learning takes auto, on or off, not 'maybe'"),
        ("--verify=no m.fzn", "--verify takes no value"),
        ("--register --unregister", "exclude each other"),
    ],
)
def test_mistakes(line, message):
    with pytest.raises(UsageError, match=message):
        parse_options(line.split())


def test_options_pickle():
    copy = pickle.loads(pickle.dumps(parse_options(["-n", "3", "m.fzn"])))
    assert (copy.solution_limit, copy.path, copy.workers) == (3, "m.fzn", 1)


def test_every_attribute_has_a_flag():
    attributes = [flag.attribute for flag in FLAGS] + ["path", "folder"]
    assert sorted(attributes) == sorted(Options.__annotations__)


@pytest.mark.parametrize("flag", [f for f in FLAGS if f.default()], ids=lambda f: f.names[0])
def test_typing_the_default_changes_nothing(flag):
    options = parse_options([flag.names[0], flag.default(), "m.fzn"])
    assert getattr(options, flag.attribute) == getattr(Options(), flag.attribute)


def test_the_help_lists_every_flag():
    assert [flag.usage() for flag in FLAGS if flag.usage() not in help_text()] == []


def declaration(flag):
    if isinstance(flag, Choice):
        kind = ":".join(["opt", *flag.choices])
    elif flag.takes_value():
        kind = "int" if isinstance(flag, Number) else "float" if type(flag) is Amount else "string"
    else:
        return [flag.names[0], flag.summary, "bool", "false"]
    return [flag.names[0], flag.summary, kind, flag.default()]


def test_the_solver_configuration_agrees():
    assert CONFIGURATION["version"] == __version__
    assert CONFIGURATION["stdFlags"] == [f.names[0] for f in FLAGS if f.role == STANDARD]
    assert CONFIGURATION["extraFlags"] == [declaration(f) for f in FLAGS if f.role == EXTRA]


def test_the_manual_agrees():
    page = (ROOT / "docs/flags.md").read_text("utf-8")
    rows = re.findall(r"^\| `(-.*?)` \| (.*?) ?\|", page, re.MULTILINE)
    documented = {usage.replace("\\|", "|"): default.strip("`") for usage, default in rows}
    assert documented == {flag.usage(): flag.default() for flag in FLAGS}
