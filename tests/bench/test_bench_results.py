"""The results file, and the reports made from it."""

import csv
import json
from dataclasses import asdict, replace
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from fzn_sugar.bench.messages import BenchError
from fzn_sugar.bench.results import Known, append_result, prepare_to_append, read_results

# Written by format 1. It must stay readable, so never regenerate it.
FORMAT_1 = Path(__file__).with_name("format-1.jsonl")
RELEASED = Path(__file__).with_name("release-0.1.0.jsonl")  # From a real race. Likewise.


def test_format_1_is_read():
    first, *_, last = read_results(FORMAT_1)
    assert (first.solver, first.status, first.objective) == ("quick -f", "optimal", 25)
    assert (first.known, first.settings.time_limit) == (Known(True, 25, True), 10)
    assert first.history == [(0.05, 44), (0.4, 30), (1.5, 25)]
    assert last.error == "exit code 1: out of memory"


def test_a_file_of_the_last_release_opens_whole(offline):
    records = [json.loads(line) for line in RELEASED.read_text().splitlines()]
    for record, result in zip(records, read_results(RELEASED), strict=True):
        assert record.items() <= json.loads(json.dumps({"format": 1, **asdict(result)})).items()
    assert offline.run("--report-only", "--results", str(RELEASED), "--report", "r.html") == 0
    assert "optimal 1.1 " in Path("r.html").read_text()


def record(*changes):
    for change in changes:
        append_result(Path("bench-results.jsonl"), replace(read_results(FORMAT_1)[0], **change))


def test_csv_keeps_names_as_text_and_numbers_as_numbers(offline):
    names = ["=1+1", "+a", "-b", "@c", " =d", 'e,"é"']
    record(*({"instance": n, "solver": n, "objective": -2.5, "known": None} for n in names))
    assert offline.run("--report-only", "--csv", "runs.csv") == 0
    with open("runs.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    texts = ["'=1+1", "'+a", "'-b", "'@c", "' =d", 'e,"é"']
    assert [row["instance"] for row in rows] == [row["solver"] for row in rows] == texts
    assert {(r["status"], r["objective"], r["bound"]) for r in rows} == {
        ("optimal", "-2.5", "-2.5")
    }


def test_the_bound_is_drawn_beneath_a_minimised_objective(offline):
    record({"status": "solution", "bounds": [(0.05, -9999), (0.4, 10), (1.5, 20)]})
    offline.run("--report-only")
    page = Path("bench-results.html").read_text()
    assert "bound 20" in page
    plot = ElementTree.fromstring(page[page.rindex("<svg") : page.rindex("</svg>") + 6])
    bound, objective = (
        [float(point.split(",")[1]) for point in line.get("points").split()]
        for line in plot.findall("{*}polyline")
    )
    assert len(set(bound)) == 2  # The first is too far away to show.
    assert min(bound) > max(objective)


def test_the_tolerance_can_be_tightened(offline):
    record({"objective": 25.001}, {"objective": 25.0, "solver": "b"})
    assert offline.run("--report-only") == 0
    assert offline.out.count("50.0%") == 2
    assert offline.run("--report-only", "--tolerance", "1e-6") == 1
    assert "100.0%" in offline.out


@pytest.mark.parametrize("lost", [1, 2, 40, -4, -30])
def test_a_file_cut_short_is_resumed(tmp_path, lost):
    whole, content = read_results(FORMAT_1), FORMAT_1.read_bytes()
    last_line = content.rindex(b"\n", 0, -1) + 1
    path = tmp_path / "results.jsonl"
    path.write_bytes(content[:-lost] if lost > 0 else content[: last_line - lost])
    kept = whole if lost == 1 else whole[:-1]
    assert read_results(path) == kept
    prepare_to_append(path)
    append_result(path, whole[0])
    assert read_results(path) == [*kept, whole[0]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"format":1', '"format":2', ":1: these results have format 2.*Upgrade"),
        ('"time":2.0', '"time":"soon"', ":1: this line is not a benchmark result"),
        ('"solver"', '"x"', "not a benchmark result"),
        ("}\n", "\n", "not a benchmark result"),
    ],
)
def test_a_line_that_cannot_be_understood_is_refused(tmp_path, old, new, message):
    path = tmp_path / "results.jsonl"
    path.write_text(FORMAT_1.read_text().replace(old, new, 1))
    with pytest.raises(BenchError, match=message):
        read_results(path)


def test_some_other_file_is_left_alone(bench):
    Path("notes").write_text("a line with no end")
    assert bench.run("m.mzn", "--results", "notes", solvers=["fake"]) == 2
    assert Path("notes").read_text() == "a line with no end"


def test_a_report_needs_only_the_file(offline):
    assert offline.run("--report-only", "--results", str(FORMAT_1), "--report", "r.html") == 0
    table = [line.split() for line in offline.out.splitlines()]
    assert ["quick", "-f", "2.0", "2/2", "2/2", "0", "-", "87.5%"] in table
    assert ["steady", "1.1", "1/2", "1/2", "1", "12.5%", "-"] in table
    assert "steady: its library decomposes all_different" in Path("r.html").read_text()


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


def test_names_stay_text(offline):
    name = "\"'></title></svg><script src=x></script><img onerror=x>&amp;\x1b[2J\udcff"
    with open("bench-results.jsonl", "w") as file:
        for record in map(json.loads, FORMAT_1.read_text().splitlines()):
            for field in ("instance", "solver", "solver_version", "processor", "error"):
                record[field] += name
            print(json.dumps(record | {"statistics": {name: name}, "unfair": [name]}), file=file)
    assert offline.run("--report-only", "--cactus", "plot.svg") == 0

    shown = name.replace("\x1b", "\ufffd").replace("\udcff", "\ufffd")
    page = Page(Path("bench-results.html").read_text("utf-8"))
    assert f"golomb/7{shown}" in page.text
    assert "polyline" in page.tags
    assert not page.tags & {"script", "img", "link"}
    assert not page.attributes & {"src", "href", "onerror"}
    assert "\x1b" not in offline.out
    plot = ElementTree.parse("plot.svg").getroot()
    assert f"steady{shown} (1)" in plot.itertext()
    assert len(plot.findall("{http://www.w3.org/2000/svg}circle")) == 3
