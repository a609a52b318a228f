"""What MiniZinc 2.10 calls the parameters of the predicates that mzn_lib redefines.

Older versions cannot check the names, so they are kept in a file. To write that again:

    python tests/end_to_end/parameter_names.py PREFIX/share/minizinc/std
"""

import re
import sys
from pathlib import Path

LIBRARY = Path(__file__).parents[2] / "mzn_lib"
RECORD = Path(__file__).with_suffix(".txt")


def declarations(folder):
    """The name of each predicate, with the types and the names of its parameters."""
    for path in sorted(folder.rglob("*.mzn")):
        text = re.sub(r"/\*.*?\*/|%[^\n]*", "", path.read_text("utf-8"), flags=re.DOTALL)
        for name, inside in re.findall(r"\bpredicate\s+(\w+)\s*\(([^()]*)\)", text):
            parameters = re.findall(r",?([^:]+):(\w+)(?:::\w+)*", "".join(inside.split()))
            yield name, [it[0] for it in parameters], [it[1] for it in parameters]


def line(name, types, names):
    """Arrays of two dimensions are marked, as mzn_lib has flat twins of some predicates."""
    marked = (it + "[,]" * ("," in kind) for kind, it in zip(types, names, strict=True))
    return f"{name}({', '.join(marked)})"


if __name__ == "__main__":
    ours = {name for name, _, _ in declarations(LIBRARY)}
    lines = {line(*it) for it in declarations(Path(sys.argv[1])) if it[0] in ours}
    RECORD.write_text("".join(f"{it}\n" for it in sorted(lines)))
