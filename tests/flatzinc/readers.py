"""The two ways to read a text, and a comparable form of what they give."""

import re

from fzn_sugar.flatzinc import source
from fzn_sugar.flatzinc.assembler import Assembler
from fzn_sugar.flatzinc.json_reader import JsonReader
from fzn_sugar.flatzinc.parser import Parser
from fzn_sugar.flatzinc.reader import parse_model
from fzn_sugar.flatzinc.scanner import Scanner
from fzn_sugar.flatzinc.scope import Scope
from fzn_sugar.flatzinc.text import Text
from fzn_sugar.model.values import Annotation, ModelError, Var

BLANKS = re.compile(rb"(?:\s|%.*|/\*[\s\S]*?\*/)*+")


def new_assembler(text):
    return Assembler(Scope(Text(source.from_string(text))))


def by_scanner(text):
    return Scanner(new_assembler(text)).read()


def by_grammar(text):
    """Every item goes through Lark, and none through the scanner."""
    assembler = new_assembler(text)
    parser, data = Parser(assembler), assembler.scope.text.data
    offset = 0
    while (offset := BLANKS.match(data, offset).end()) < len(data):
        offset = parser.read_item(offset)
    return assembler.finish(parser.read_item)


def by_json(text, scans):
    return JsonReader(new_assembler(text), scans).read()


def variables(model):
    return [
        (model.kind(x), model.float_bounds(x) if model.kind(x) == "float" else model.domain(x))
        for x in map(Var, range(model.variable_count()))
    ]


def calls(model):
    return [(call.name, *call.arguments) for call in model.constraints()]


def unplaced(term):
    """An annotation as nested tuples, without lines and columns."""
    if isinstance(term, Annotation):
        return (term.name, *map(unplaced, term.arguments))
    return [unplaced(item) for item in term] if isinstance(term, list) else term


def meaning(model):
    """All of a model but its positions. It is text, in which True is not 1."""
    declarations = variables(model), model.unbounded, model.outputs
    goal = model.goal, model.objective, unplaced(model.annotations)
    consistencies = [call.consistency for call in model.constraints()]
    return repr((declarations, calls(model), consistencies, goal))


def outcome(read, text):
    """The model with its positions, or the error with its position."""
    try:
        model = read(text)
    except ModelError as error:
        return "error", error.args
    return "model", meaning(model), repr((list(model.constraints()), model.annotations))


def error_of(text):
    kind, details, *_ = outcome(parse_model, text)
    assert kind == "error"
    cause, line, column = details
    return f"{line}:{column}: {cause}"
