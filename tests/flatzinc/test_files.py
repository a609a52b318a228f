"""Files as people save them give the same model as a clean one."""

import codecs
import gzip
import subprocess
import sys
from pathlib import Path

import pytest
from readers import outcome

from fzn_sugar.flatzinc import limits, source
from fzn_sugar.flatzinc.reader import parse_model, read_model
from fzn_sugar.model.values import ModelError

TEXT = Path(__file__).with_name("sample.fzn").read_text("utf-8")
CLEAN = TEXT.encode()
SAVED = {
    "bom": codecs.BOM_UTF8 + CLEAN,
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "utf-16 unmarked": TEXT.encode("utf-16-le"),
    "utf-16 big-endian unmarked": TEXT.encode("utf-16-be"),
    "utf-32": TEXT.encode("utf-32"),
    "crlf": CLEAN.replace(b"\n", b"\r\n"),
    "cr": CLEAN.replace(b"\n", b"\r"),
    "no final newline": CLEAN.rstrip(),
    "cp1252": TEXT.encode("cp1252"),
    "mac roman": TEXT.encode("mac-roman"),
    "gzip": gzip.compress(CLEAN),
    "gzip in parts": gzip.compress(CLEAN[:1]) + gzip.compress(CLEAN[1:]) + bytes(20),
    "gzip of utf-16": gzip.compress(TEXT.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.fixture
def save(tmp_path):
    def write(data, name="un modèle.fzn"):
        (tmp_path / name).write_bytes(data)
        return str(tmp_path / name)

    return write


@pytest.mark.parametrize("chunk", [7, source.CHUNK])
@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(save, monkeypatch, form, chunk):
    expected = outcome(parse_model, TEXT)
    monkeypatch.setattr(source, "CHUNK", chunk)
    assert expected[0] == "model"
    assert outcome(read_model, save(SAVED[form])) == expected


@pytest.mark.parametrize("form", ["bom", "gzip"])
def test_standard_input(form):
    program = "from fzn_sugar.flatzinc.reader import *; print(read_model('-').constraint_count())"
    result = subprocess.run([sys.executable, "-c", program], input=SAVED[form], capture_output=True)
    assert result.stdout.strip() == b"5", result.stderr


@pytest.mark.parametrize(
    ("data", "cause"),
    [(SAVED["gzip"][:-3], "cut short"), (SAVED["gzip"][:-8] + bytes(8), "damaged")],
    ids=["cut short", "wrong checksum"],
)
def test_bad_gzip(save, data, cause):
    with pytest.raises(ModelError, match=f"the gzip file is {cause}"):
        read_model(save(data))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_size_limit_counts_decompressed_text(save, monkeypatch, pack):
    monkeypatch.setattr(limits, "FILE_SIZE", 10_000)
    with pytest.raises(ModelError, match="too large: the limit is 10,000 bytes"):
        read_model(save(pack(CLEAN + b" " * 10_000)))


def test_an_output_name_in_a_legacy_code_page_is_not_guessed(save):
    with pytest.raises(ModelError, match="save the file as UTF-8"):
        read_model(save("var bool: 'é' :: output_var; solve satisfy;".encode("cp1252")))


def test_a_missing_file_and_a_folder(tmp_path):
    for path in tmp_path / "absent.fzn", tmp_path:
        with pytest.raises(ModelError, match="cannot read the file"):
            read_model(str(path))


def test_minizinc_files_get_the_command_that_runs_them(save):
    model, data = save(b"int: n; var 1..n: x;", "my queens.mzn"), save(b"n = 8;", "8.dzn")
    assert outcome(read_model, model)[1][0].endswith(f"Run: minizinc --solver sugar '{model}'")
    assert outcome(read_model, data)[1][0].endswith(f"--solver sugar model.mzn {data}")
