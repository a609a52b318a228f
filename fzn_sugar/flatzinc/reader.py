"""Read a model from FlatZinc or FlatZinc-JSON. All bad input raises ModelError."""

from fzn_sugar.flatzinc import source
from fzn_sugar.flatzinc.assembler import Assembler
from fzn_sugar.flatzinc.scanner import Scanner
from fzn_sugar.flatzinc.scope import Scope
from fzn_sugar.flatzinc.text import Text
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError


def read_model(path: str, keep_origins: bool = False) -> Model:
    """The model in a file, or on standard input if the path is "-"."""
    data = source.load(path)
    try:
        return _read(data, keep_origins)
    except ModelError as error:
        if not path.lower().endswith((".mzn", ".dzn")):
            raise
        from fzn_sugar.flatzinc.messages import not_flatzinc

        raise ModelError(not_flatzinc(path), error.line, error.column) from None


def parse_model(text: str, keep_origins: bool = False) -> Model:
    return _read(source.from_string(text), keep_origins)


def _read(data: bytearray, keep_origins: bool) -> Model:
    assembler = Assembler(Scope(Text(data)), keep_origins)
    if data[: source.CHUNK].translate(None, b" \t\n").startswith((b'{"', b"{}")):
        from fzn_sugar.flatzinc.json_reader import JsonReader

        return JsonReader(assembler).read()
    return Scanner(assembler).read()
