"""Read a model from FlatZinc or FlatZinc-JSON. All bad input raises ModelError."""

from fzn_sugar.constraints.catalogue import forms_of
from fzn_sugar.flatzinc import source
from fzn_sugar.flatzinc.assembler import Assembler
from fzn_sugar.flatzinc.scanner import Scanner
from fzn_sugar.flatzinc.scope import Scope
from fzn_sugar.flatzinc.text import Text
from fzn_sugar.model.model import Model
from fzn_sugar.model.values import ModelError

OTHER_FLOAT_NAMES = "float_set_in", "float_dom_reif", "array_var_float_element_nonshifted"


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

        model = JsonReader(assembler).read()
    else:
        model = Scanner(assembler).read()
    if foreign := list(filter(_is_foreign, model.predicates)):
        from fzn_sugar.flatzinc.dialects import adopt

        adopt(model, foreign)
    return model


def _is_foreign(name: str) -> bool:
    if "float" in name:  # Looking it up would load modules that exact floats never need.
        return not name.startswith(("float", "array", "int2")) or name.startswith(OTHER_FLOAT_NAMES)
    return not forms_of(name)
