"""A list gives the same instances however it was saved, or an error that names the cause."""

from pathlib import Path

import pytest

from fzn_sugar.bench.instances import find_instances
from fzn_sugar.bench.messages import BenchError
from fzn_sugar.bench.results import Known

CLEAN = "problem,model,data,best,proven\né,m.mzn,a.dzn,1234,yes\né,m.mzn,b.dzn,-2.5,no\n"
TABS = CLEAN.replace(",", "\t")
EXPECTED = [("é/a", Known(True, 1234, True)), ("é/b", Known(True, -2.5, False))]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("é").mkdir()
    for name in ("m.mzn", "a.dzn", "b.dzn", "f.fzn"):
        Path("é", name).touch()


def listed(text, encoding="utf-8", name="list.csv"):
    Path(name).write_bytes(text.encode(encoding))
    return [(instance.name, instance.known) for instance in find_instances([Path(name)])]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("problem", "Problem").replace("best", " BEST ").replace("yes", "Yes"),
        "\n".join('"' + line.replace(",", '","') + '"' for line in CLEAN.splitlines()),
        CLEAN.replace("\n", "\r\n,,,,\r\n\r\n"),
        CLEAN.replace("\n", "\r").replace(",", ", "),
        CLEAN.replace("é", "e\u0301"),
        CLEAN + CLEAN,
        'Our "problem, and its model\n\n' + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";").replace("2.5", "2,5").replace("1234", "1.234,00"),
        CLEAN.replace("proven", "proven,notes").replace("yes", 'TRUE,"two,\nlines"'),
        TABS.replace("proven", "proven\tnotes").replace("yes", 'yes\t"open'),
        TABS.replace("1234", "1\xa0234").replace("-", "\u2212"),
    ],
)
def test_the_layout_makes_no_difference(text):
    assert listed(text) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("name", ["list.TSV", "list.txt"])
def test_the_encoding_and_suffix_make_no_difference(encoding, name):
    assert listed(TABS, encoding, name) == EXPECTED


def test_a_whole_number_stays_exact():
    (_, known), _ = listed(CLEAN.replace("1234", "9007199254740993.00"))
    assert known.objective == 9007199254740993


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("proven", "Best"), "two columns are named best"),
        (CLEAN.replace("2.5", "2,5"), ":3: this line has more cells"),
        (CLEAN.replace("1234", '"1,234"'), ":2: .*ambiguous: write 1234 or 1.2340"),
        (CLEAN.replace("yes", '"yes'), ":2: a cell is wrongly quoted"),
        (CLEAN.replace("b.dzn", "a.dzn"), ":3: é/a is listed above with another answer"),
        (CLEAN.replace("m.mzn", "f.fzn"), "takes no data"),
        ("".join(reversed(CLEAN.splitlines(True))), ":1: this instance stands above the header"),
        (CLEAN + "Total,,,5,", ":4: this line names no model"),
        ("problem,model\n", "no instances"),
        ("PK\3\4", "a workbook"),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(BenchError, match=message):
        listed(text)


def test_other_columns_are_named_when_a_known_one_is_missing(capsys):
    assert listed("problem,model,Notes\né,f.fzn,hard") == [("é/f", None)]
    assert "ignoring 'Notes'. The list has no column data or best" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("best", "bset"), ":1: no column is named best, but column 4, 'bset'"),
        (CLEAN.replace("best", "Optimum"), "no column is named best"),
        (CLEAN.replace("best", ""), "no column is named best"),
        (CLEAN.replace("proven", "closed"), "no column is named proven"),
        (CLEAN.replace("proven", "provn").replace("yes", "1"), "no column is named proven"),
        (CLEAN.replace("data", "instance"), "no column is named data"),
        (TABS.replace("1234", "1.234"), "ambiguous"),
        (CLEAN.replace("1234", "1.23E+03"), "write all its digits"),
    ],
)
def test_what_is_only_doubtful_is_read_with_a_warning(text, message, capsys):
    assert listed(text.replace("b.dzn,-2.5,no", "b.dzn,1234,yes") if "instance" in text else text)
    assert message in capsys.readouterr().err
